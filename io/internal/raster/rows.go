package raster

import (
	"io"
	"iter"
)

// SetRow decodes one row of pixels that have so many samples each: the colours first, the alpha last.
func (p *Picture) SetRow(frame, row int, raw []byte, n Number, samples int) (inRange bool) {
	from, to := row*p.Grid.Cols, (row+1)*p.Grid.Cols
	for c := range p.Grid.Channels {
		if !n.Decode(p.Grid.Plane(frame, c)[from:to], raw[c*n.Size:], samples) {
			return false
		}
	}
	return p.Alpha == nil || n.Decode(p.Alpha.Plane(frame, 0)[from:to], raw[(samples-1)*n.Size:], samples)
}

// PixelSize returns the bytes that Rows spends on a pixel.
func (p *Picture) PixelSize() int { return len(p.Planes(0)) * p.Depth / 8 }

// Rows yields the rows of all frames as interleaved pixels, stored as Encode does. It reuses one buffer.
func (p *Picture) Rows() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		g := p.Grid
		raw := make([]byte, g.Cols*p.PixelSize())
		for frame := range g.Frames {
			planes := p.Planes(frame)
			for row := range g.Rows {
				for c, plane := range planes {
					white := p.White
					if c == g.Channels {
						white = 1 // alpha has its own scale
					}
					Encode(raw[c*p.Depth/8:], plane[row*g.Cols:(row+1)*g.Cols], len(planes), p.Depth, white)
				}
				if !yield(raw) {
					return
				}
			}
		}
	}
}

// WriteRows writes what Rows yields.
func (p *Picture) WriteRows(w io.Writer) error {
	for raw := range p.Rows() {
		if _, err := w.Write(raw); err != nil {
			return err
		}
	}
	return nil
}
