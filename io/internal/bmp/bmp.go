// Package bmp reads BMP files. The reader of x/image lacks the run lengths and bit masks that common programs write.
package bmp

import (
	"bufio"
	"image"
	"io"
	"math/bits"
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

// Decode reads a BMP of 1 to 32 bits.
func Decode(src reading.Source) (p *raster.Picture, err error) {
	h, err := readHeader(src)
	if err != nil {
		return nil, err
	}
	if err := reading.CheckSize(h.rows, h.cols, 4); err != nil {
		return nil, err
	}
	least := float64(h.bits) / 8
	if h.compression == runs8 || h.compression == runs4 {
		least = 1.0 / 4096 // blank lines take next to nothing
	}
	if err := reading.CheckLength(src.Size, least, h.rows, h.cols); err != nil {
		return nil, err
	}
	r := bufio.NewReaderSize(io.NewSectionReader(src, h.pixels, src.Size), 1<<16)
	if h.palette != nil {
		p, err = h.readIndexed(r)
	} else {
		p, err = h.readDirect(r)
	}
	if err != nil {
		return nil, err
	}
	p.Resolution, p.Profile = h.resolution, h.profile
	p.MatchProfile()
	return p, nil
}

func (h header) readDirect(r io.Reader) (*raster.Picture, error) {
	p := raster.New(1, 3, h.rows, h.cols, 8, h.masks[3] != 0)
	raw, size, planes := make([]byte, h.rowBytes()+3), h.bits/8, p.Planes(0)
	for i := range h.rows {
		if _, err := io.ReadFull(r, raw[:h.rowBytes()]); err != nil {
			return nil, err
		}
		for c, plane := range planes {
			mask, dst := h.masks[c], plane[h.row(i)*h.cols:][:h.cols]
			if bits.OnesCount32(mask) > 8 {
				p.Depth = 16
			}
			for x := range dst {
				b := raw[x*size:][:4]
				dst[x] = float32((uint32(b[0])|uint32(b[1])<<8|uint32(b[2])<<16|uint32(b[3])<<24)&mask) / float32(max(mask, 1))
			}
		}
	}
	// Many programs fill the fourth byte with zeros, and mean nothing by it.
	if p.Alpha != nil && !slices.ContainsFunc(p.Alpha.Re, func(a float32) bool { return a != 0 }) {
		p.Alpha = nil
	}
	return p, nil
}

func (h header) readIndexed(r *bufio.Reader) (*raster.Picture, error) {
	m := image.NewPaletted(image.Rect(0, 0, h.cols, h.rows), h.palette)
	if h.compression != plain {
		if err := h.readRuns(r, m.Pix); err != nil {
			return nil, err
		}
	} else {
		raw := make([]byte, h.rowBytes())
		for i := range h.rows {
			if _, err := io.ReadFull(r, raw); err != nil {
				return nil, err
			}
			for x := range h.cols {
				m.Pix[h.row(i)*h.cols+x] = byte(stored.Bits(raw, x, h.bits))
			}
		}
	}
	if int(slices.Max(m.Pix)) >= len(h.palette) {
		return nil, reading.ErrDamaged
	}
	return raster.FromImage(m, false), nil
}

// readRuns decodes pairs of a count and a value. A count of zero makes the value a command.
func (h header) readRuns(r io.Reader, pix []byte) error {
	const endOfLine, endOfPicture, move = 0, 1, 2
	var pair [2]byte
	var literal [256]byte
	for x, y := 0, 0; y < h.rows; {
		if _, err := io.ReadFull(r, pair[:]); err != nil {
			return err
		}
		count, values, period := int(pair[0]), pair[1:], 8/h.bits
		switch command := int(pair[1]); {
		case count > 0:
		case command == endOfLine:
			x, y = 0, y+1
		case command == endOfPicture:
			return nil
		case command == move:
			if _, err := io.ReadFull(r, pair[:]); err != nil {
				return err
			}
			x, y = x+int(pair[0]), y+int(pair[1])
		default:
			count, values, period = command, literal[:(command*h.bits+15)/16*2], command
			if _, err := io.ReadFull(r, values); err != nil {
				return err
			}
		}
		for i := range min(count, h.cols-x) { // some writers run on into the padding
			pix[h.row(y)*h.cols+x+i] = byte(stored.Bits(values, i%period, h.bits))
		}
		x += count
	}
	return nil
}
