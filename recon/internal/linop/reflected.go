package linop

import (
	"context"
	"image"

	"resolvent/recon/internal/vec"
)

// Reflected is a blur that sees, outside a window of the frame, the mirror image of what is inside.
// The frame's own margin is then free, and keeps opposite borders apart for the periodic transforms.
type Reflected struct {
	*Product
	blur *Convolution
}

// NewReflected mirrors the frame of blur about the edges of window.
func NewReflected(blur *Convolution, window image.Rectangle, arena *vec.Arena) *Reflected {
	rows, tall := mirrorAxis(blur.shape.Rows, window.Min.Y, window.Dy())
	cols, wide := mirrorAxis(blur.shape.Cols, window.Min.X, window.Dx())
	return &Reflected{Compose(blur, &mirror{blur.shape, rows, cols, tall * wide}, arena), blur}
}

// Metric has no closed form for a lopsided kernel, so it improves on the periodic one by conjugate gradients.
func (r *Reflected) Metric(ctx context.Context, l *Transform, arena *vec.Arena) Metric {
	return NewIterative(ctx, r, l, r.blur.Metric(ctx, l, arena), 4, arena)
}

// mirror fills each slice of a frame from a window of it.
type mirror struct {
	Shape
	rows, cols []int // where each row and column of the frame is read from
	copies     int   // how often a pixel is read, at most
}

func mirrorAxis(frame, start, n int) (source []int, copies int) {
	source = make([]int, frame)
	reads := make([]int, n)
	for i := range source {
		at := wrap(i-start, 2*n)
		at = min(at, 2*n-1-at)
		source[i] = start + at
		reads[at]++
		copies = max(copies, reads[at])
	}
	return source, copies
}

func (m *mirror) Domain() Shape  { return m.Shape }
func (m *mirror) Bound() float32 { return float32(m.copies) }

func (m *mirror) Forward(dst, x []float32) {
	m.eachRow(dst, x, func(frame, source []float32) {
		for i, from := range m.cols {
			frame[i] = source[from]
		}
	})
}

func (m *mirror) Adjoint(dst, y []float32) {
	clear(dst)
	m.eachRow(y, dst, func(frame, source []float32) {
		for i, from := range m.cols {
			source[from] += frame[i]
		}
	})
}

func (m *mirror) eachRow(frame, source []float32, visit func(frame, source []float32)) {
	for slice := range m.Planes * m.slices() {
		for row, from := range m.rows {
			visit(vec.Part(frame, slice*m.Rows+row, m.Cols), vec.Part(source, slice*m.Rows+from, m.Cols))
		}
	}
}
