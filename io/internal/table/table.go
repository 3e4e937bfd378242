// Package table reads a grid of numbers from text, one row a line, as people and spreadsheets save it.
package table

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

const maxBytes = 64 << 20

var (
	// lineOfNumbers may begin with a label, but then needs two numbers, lest any prose pass for a table.
	lineOfNumbers = regexp.MustCompile(`(?m)^[\s"'\[(,;|]*[-+]?[.,]?\d|[\s,;|"][-+]?[.,]?\d[\d.,eE+-]*[ \t,;|"]+[-+]?[.,]?\d`)
	binary        = regexp.MustCompile(`[\x00-\x08\x0e-\x1f]`)

	plain = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "",
		"\u00a0", " ", "\u202f", " ", "\u3000", " ", "\u2212", "-", "\u201c", `"`, "\u201d", `"`)
)

// Recognises reports whether src is text with numbers in it.
func Recognises(src raster.Source) bool {
	head := decodeText(src.Head(1 << 16))
	return !binary.MatchString(head) && lineOfNumbers.MatchString(head)
}

// Decode reads the numbers, and leaves out comments, titles and labels. Where they can be read in two ways it refuses.
func Decode(src raster.Source) (*raster.Picture, error) {
	if src.Size > maxBytes {
		return nil, fmt.Errorf("the table is larger than the limit of %d MB: save it as .npy", maxBytes>>20)
	}
	p := &raster.Picture{Depth: raster.Float}
	lines, separator := split(decodeText(src.Head(maxBytes)))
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

// decodeText goes by the byte-order mark, or by the zeros of UTF-16. A code page matters only in titles, which are skipped.
func decodeText(raw string) string {
	var fallback transform.Transformer = transform.Nop
	switch {
	case len(raw) >= 4 && raw[1] == 0 && raw[3] == 0:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case len(raw) >= 4 && raw[0] == 0 && raw[2] == 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	text, _, _ := transform.String(unicode.BOMOverride(fallback), raw) // these replace what they cannot decode
	return plain.Replace(text)
}
