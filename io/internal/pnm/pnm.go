// Package pnm reads the files of Netpbm, as text or binary, and their floating-point relative.
package pnm

import (
	"fmt"
	"io"
	"math"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

// Decode reads the first picture of a file.
func Decode(src reading.Source) (*raster.Picture, error) {
	s := &scanner{Reader: src.Stream()}
	h, err := readHeader(s)
	if err != nil {
		return nil, err
	}
	if err := reading.CheckSize(h.rows, h.cols, h.samples); err != nil {
		return nil, err
	}
	depth := 8
	if h.isFloat() {
		depth = stored.Float
	} else if h.top > math.MaxUint8 {
		depth = 16
	}
	bits := depth
	if h.isBitmap() {
		bits = 1
	}
	if err := reading.CheckLength(src.Size, float64(bits)/8, h.rows, h.cols, h.samples); err != nil {
		return nil, err
	}
	alphas := 1 - h.samples%2
	p := raster.New(1, h.samples-alphas, h.rows, h.cols, depth, alphas == 1)
	raw, planes := make([]byte, (h.cols*h.samples*bits+7)/8), p.Planes(0)
	for row := range h.rows {
		if !h.isText() {
			if _, err := io.ReadFull(s, raw); err != nil {
				return nil, err
			}
		}
		if h.isFloat() {
			p.SetRow(0, h.rows-1-row, raw, stored.Number{Kind: stored.Floating, Size: 4, BigEndian: h.bigEndian}, h.samples)
		} else if err := h.setRow(planes, row, s, raw, bits); err != nil {
			return nil, err
		}
	}
	if next := s.word(2); len(next) == 2 && next[0] == 'P' {
		p.Note("Only the first of its pictures was read.")
	}
	return p, nil
}

func (h header) setRow(planes [][]float32, row int, s *scanner, raw []byte, bits int) error {
	for col := range h.cols {
		for c, plane := range planes {
			var v int
			switch {
			case h.kind == '1':
				v = s.number(1, 1) // its digits need no blanks between them
			case h.isText():
				v = s.number(longestWord, h.top)
			default:
				v = int(stored.Bits(raw, col*h.samples+c, bits))
			}
			if v > h.top {
				return fmt.Errorf("%w: %d is more than its stated maximum of %d", reading.ErrDamaged, v, h.top)
			}
			if h.isBitmap() {
				v = 1 - v // a set bit is ink
			}
			plane[row*h.cols+col] = float32(v) / float32(h.top)
		}
	}
	return s.err
}
