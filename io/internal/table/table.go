// Package table reads a grid of numbers from plain text, one row a line.
package table

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

const (
	maxBytes      = 64 << 20
	byteOrderMark = "\ufeff"
)

var startsWithNumber = regexp.MustCompile(`^\x{feff}?(\s|#.*\n)*[-+]?\.?\d`)

// Recognises reports whether src is text that begins with a number, after any comments.
func Recognises(src raster.Source) bool {
	head := src.Head(4096)
	return startsWithNumber.MatchString(head) && !strings.Contains(head, "\x00")
}

// Decode reads numbers set apart by semicolons, by commas or by blanks. A # starts a comment.
func Decode(src raster.Source) (*raster.Picture, error) {
	if src.Size > maxBytes {
		return nil, fmt.Errorf("the table is larger than the limit of %d MB: save it as .npy", maxBytes>>20)
	}
	text := strings.NewReplacer(byteOrderMark, "", "\r\n", "\n", "\r", "\n").Replace(src.Head(maxBytes))
	g := &grid.Grid{Frames: 1, Channels: 1}
	number := 0
	for line := range strings.Lines(text) {
		number++
		cells := split(line)
		if len(cells) == 0 {
			continue
		}
		if g.Rows > 0 && len(cells) != g.Cols {
			return nil, fmt.Errorf("line %d has %d numbers, and those before it have %d", number, len(cells), g.Cols)
		}
		for _, cell := range cells {
			v, err := strconv.ParseFloat(strings.TrimSpace(cell), 32)
			if err != nil {
				return nil, fmt.Errorf("line %d: %.30q is not a number like 0.25 or 1e-3", number, strings.TrimSpace(cell))
			}
			g.Re = append(g.Re, float32(v))
		}
		g.Rows, g.Cols = g.Rows+1, len(cells)
	}
	return &raster.Picture{Grid: g, Depth: raster.Float}, g.Check()
}

// split uses one separator only, so that decimal commas are refused and not taken for more columns.
func split(line string) []string {
	line, _, _ = strings.Cut(line, "#")
	for _, separator := range []string{";", ","} {
		if strings.Contains(line, separator) {
			return strings.Split(strings.TrimSuffix(strings.TrimSpace(line), separator), separator)
		}
	}
	return strings.Fields(line)
}
