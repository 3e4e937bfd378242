package linop

import (
	"image"

	"resolvent/recon/internal/vec"
)

// Reflected is a blur that sees, outside a window of the frame, the mirror image of what is inside.
// The frame's own margin is then free, and keeps opposite borders apart for the periodic transforms.
type Reflected struct {
	*Convolution
	rows, cols []int // where each row and column of the frame is read from
	copies     int   // how often a pixel is read, at most
	arena      *vec.Arena
}

// NewReflected mirrors the frame of c about the edges of window.
func NewReflected(c *Convolution, window image.Rectangle, arena *vec.Arena) *Reflected {
	rows, tall := mirror(c.shape.Rows, window.Min.Y, window.Dy())
	cols, wide := mirror(c.shape.Cols, window.Min.X, window.Dx())
	return &Reflected{Convolution: c, rows: rows, cols: cols, copies: tall * wide, arena: arena}
}

func mirror(frame, start, n int) (source []int, copies int) {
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

// Forward implements Operator.
func (b *Reflected) Forward(dst, x []float32) {
	b.extend(dst, x)
	b.Convolution.Forward(dst, dst)
}

func (b *Reflected) extend(dst, x []float32) {
	b.eachRow(dst, x, func(frame, source []float32) {
		for i, from := range b.cols {
			frame[i] = source[from]
		}
	})
}

// Adjoint implements Operator.
func (b *Reflected) Adjoint(dst, y []float32) {
	b.Convolution.Adjoint(y, y)
	clear(dst)
	b.eachRow(y, dst, func(frame, source []float32) {
		for i, from := range b.cols {
			source[from] += frame[i]
		}
	})
}

func (b *Reflected) eachRow(frame, source []float32, visit func(frame, source []float32)) {
	for plane := range b.shape.Planes {
		for row, from := range b.rows {
			top := plane * b.shape.Rows
			visit(vec.Part(frame, top+row, b.shape.Cols), vec.Part(source, top+from, b.shape.Cols))
		}
	}
}

// Bound implements Operator.
func (b *Reflected) Bound() float32 { return float32(b.copies) * b.Convolution.Bound() }

// Metric has no closed form for a lopsided kernel, so it improves on the periodic one by conjugate gradients.
func (b *Reflected) Metric(l *Transform) Metric {
	return NewConjugate(b, l, b.Convolution.Metric(l), 4, b.arena)
}
