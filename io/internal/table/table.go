// Package table reads a grid of numbers from text, one row a line, as people and spreadsheets save it.
package table

import (
	"errors"
	"fmt"
	"regexp"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

const maxBytes = 64 << 20

var (
	// lineOfNumbers may begin with a label, but then needs two numbers, lest any prose pass for a table.
	lineOfNumbers = regexp.MustCompile(`(?m)^[\s"'\[(,;|]*[-+]?[.,]?\d|[\s,;|"][-+]?[.,]?\d[\d.,eE+-]*[ \t,;|"]+[-+]?[.,]?\d`)
	binary        = regexp.MustCompile(`[\x00-\x08\x0e-\x1f]`)
)

// Recognises reports whether src is text with numbers in it.
func Recognises(src reading.Source) bool {
	head := src.Text(1 << 16)
	return !binary.MatchString(head) && lineOfNumbers.MatchString(head)
}

// Decode reads the numbers, and leaves out comments, titles and labels. Where they can be read in two ways it refuses.
func Decode(src reading.Source) (*raster.Picture, error) {
	if src.Size > maxBytes {
		return nil, fmt.Errorf("the table is larger than the limit of %d MB: save it as .npy", maxBytes>>20)
	}
	p := &raster.Picture{Depth: stored.Float}
	lines, separator := split(src.Text(maxBytes))
	lines = body(lines, p)
	if len(lines) == 0 {
		return nil, errors.New("it is text, but has no row of numbers")
	}
	if err := checkMarks(lines, separator); err != nil {
		return nil, err
	}
	p.Grid = &grid.Grid{Frames: 1, Channels: 1, Rows: len(lines), Cols: len(lines[0].cells)}
	for _, l := range lines {
		for i, cell := range l.cells {
			v, ok := parse(cell)
			if cell == "" {
				return nil, fmt.Errorf("line %d: cell %d is empty: write 0 if that is meant", l.number, i+1)
			} else if !ok {
				return nil, fmt.Errorf("line %d: %.30q is not a number like 0.25 or 1e-3", l.number, cell)
			}
			p.Grid.Re = append(p.Grid.Re, v)
		}
		if len(l.cells) != p.Grid.Cols {
			return nil, fmt.Errorf("line %d has %d numbers, and those before it have %d", l.number, len(l.cells), p.Grid.Cols)
		}
	}
	return p, p.Grid.Check()
}
