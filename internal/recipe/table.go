package recipe

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"resolvent/recon/grid"
)

// table is a grid as one string of numbers for each row. Unlike a JSON list, that holds NaN and stays legible when indented.
type table struct {
	Shape     []int    `json:"shape"` // frames, channels, rows, columns
	Real      []string `json:"real"`
	Imaginary []string `json:"imaginary,omitempty"`
}

func tableOf(g *grid.Grid) table {
	return table{[]int{g.Frames, g.Channels, g.Rows, g.Cols}, formatRows(g.Re, g.Cols), formatRows(g.Im, g.Cols)}
}

func formatRows(values []float32, cols int) (rows []string) {
	var text []byte
	for row := range slices.Chunk(values, max(cols, 1)) {
		text = text[:0]
		for _, v := range row {
			text = strconv.AppendFloat(append(text, ' '), float64(v), 'g', -1, 32)
		}
		rows = append(rows, string(text[1:]))
	}
	return rows
}

func (t table) grid() (g *grid.Grid, err error) {
	if len(t.Shape) != 4 {
		return nil, errors.New(`its "shape" must list frames, channels, rows and columns`)
	}
	g = &grid.Grid{Frames: t.Shape[0], Channels: t.Shape[1], Rows: t.Shape[2], Cols: t.Shape[3]}
	if g.Re, err = parseRows(t.Real, g.Cols); err != nil {
		return nil, err
	}
	if g.Im, err = parseRows(t.Imaginary, g.Cols); err != nil {
		return nil, err
	}
	return g, g.Check()
}

func parseRows(rows []string, cols int) (values []float32, err error) {
	for i, row := range rows {
		cells := strings.Fields(row)
		if len(cells) != cols {
			return nil, fmt.Errorf("row %d has %d numbers, and its shape says %d", i+1, len(cells), cols)
		}
		for _, cell := range cells {
			v, err := strconv.ParseFloat(cell, 32)
			if err != nil {
				return nil, fmt.Errorf("row %d: %.30q is not a number like 0.25 or 1e-3", i+1, cell)
			}
			values = append(values, float32(v))
		}
	}
	return values, nil
}
