package raster

import (
	"io"
	"iter"
	"slices"

	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

// SetRow decodes one row of pixels that have so many samples each: the colours first, the alpha last.
func (p *Picture) SetRow(frame, row int, raw []byte, n stored.Number, samples int) (inRange bool) {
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

// EncodeRow stores one row of planes, which are those of a frame, as interleaved pixels in the way of Encode.
func (p *Picture) EncodeRow(raw []byte, planes [][]float32, row int) {
	for c, plane := range planes {
		white := p.White
		if c == p.Grid.Channels {
			white = 1 // alpha has its own scale
		}
		stored.Encode(raw[c*p.Depth/8:], plane[row*p.Grid.Cols:][:p.Grid.Cols], len(planes), p.Depth, white)
	}
}

// Rows yields the rows of all frames as EncodeRow stores them. It encodes a batch at a time on all cores, in one buffer.
func (p *Picture) Rows() iter.Seq[[]byte] {
	const batchBytes = 1 << 20
	return func(yield func([]byte) bool) {
		size := p.Grid.Cols * p.PixelSize()
		batch := min(batchBytes/size+1, p.Grid.Rows)
		raw := make([]byte, batch*size)
		for frame := range p.Grid.Frames {
			planes := p.Planes(frame)
			for top := 0; top < p.Grid.Rows; top += batch {
				rows := slices.Collect(slices.Chunk(raw[:min(batch, p.Grid.Rows-top)*size], size))
				_ = reading.Each(len(rows), func(i int) error {
					p.EncodeRow(rows[i], planes, top+i)
					return nil
				})
				for _, row := range rows {
					if !yield(row) {
						return
					}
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
