package linop

import (
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Filters is a bank of periodic filters that turns one plane into several bands.
type Filters struct {
	param.Entry

	// Bands is the number of filters. Each run of Group bands is penalised together.
	// The last Free bands are not penalised.
	Bands, Group, Free int
	// Symbol is the eigenvalue of LᵀL at a frequency, given 2 − 2cos ω down and across.
	Symbol func(down, across float32) float32
	// Bound is the largest value of Symbol.
	Bound float32
	// Size is the norm of an ordinary group in a picture whose gradient is ordinarily 1.
	Size float64

	above, below     int // the rows that a filter reaches
	scratch          int // planes
	forward, adjoint func(p plane, dst, src, scratch []float32, gain float32)
}

// Transform is the operator L: one bank of filters on every plane, laid out as plane, band, pixel.
type Transform struct {
	*Filters
	Gains []float32 // a factor for each plane
	Group int       // that of the filters, unless it is changed

	shape            Shape
	forward, adjoint *vec.Pass
}

// NewTransform applies filters to images of the given shape. Nil gains are ones.
func NewTransform(filters *Filters, shape Shape, gains []float32, arena *vec.Arena) *Transform {
	if gains == nil {
		gains = make([]float32, shape.Planes)
		vec.Fill(gains, 1)
	}
	p, n := plane{shape.Rows, shape.Cols}, shape.Pixels()
	scratch := arena.Floats(min(vec.Workers, shape.Planes) * filters.scratch * n)
	return &Transform{
		Filters: filters, Gains: gains, Group: filters.Group, shape: shape,
		forward: vec.NewPass(shape.Planes, func(dst, x []float32, worker, i int) {
			filters.forward(p, vec.Part(dst, i, filters.Bands*n), vec.Part(x, i, n), vec.Part(scratch, worker, filters.scratch*n), gains[i])
		}),
		adjoint: vec.NewPass(shape.Planes, func(dst, y []float32, worker, i int) {
			filters.adjoint(p, vec.Part(dst, i, n), vec.Part(y, i, filters.Bands*n), vec.Part(scratch, worker, filters.scratch*n), gains[i])
		}),
	}
}

// Domain implements Operator.
func (t *Transform) Domain() Shape { return t.shape }

// Len implements Operator.
func (t *Transform) Len() int { return t.Bands * t.shape.Len() }

// Forward implements Operator.
func (t *Transform) Forward(dst, x []float32) { t.forward.Run(dst, x) }

// Adjoint implements Operator.
func (t *Transform) Adjoint(dst, y []float32) { t.adjoint.Run(dst, y) }

// Bound implements Operator.
func (t *Transform) Bound() float32 {
	var gain float32
	for _, g := range t.Gains {
		gain = max(gain, g*g)
	}
	return gain * t.Filters.Bound
}

// plane is the size of a periodic plane.
type plane struct{ rows, cols int }

// A kernel is vec.Combine or vec.Accumulate.
type kernel func(dst []float32, a float32, x []float32, b float32, y []float32)

// across applies k to a·x and b·y, where y is read shift columns to the right.
func (p plane) across(k kernel, dst []float32, a float32, x []float32, b float32, y []float32, shift int) {
	shift = wrap(shift, p.cols)
	for start := 0; start < len(dst); start += p.cols {
		seam, end := start+p.cols-shift, start+p.cols
		k(dst[start:seam], a, x[start:], b, y[start+shift:])
		k(dst[seam:end], a, x[seam:], b, y[start:])
	}
}

// down applies k to a·x and b·y, where y is read shift rows below.
func (p plane) down(k kernel, dst []float32, a float32, x []float32, b float32, y []float32, shift int) {
	shift = wrap(shift, p.rows) * p.cols
	seam := len(dst) - shift
	k(dst[:seam], a, x, b, y[shift:])
	k(dst[seam:], a, x[seam:], b, y)
}

func wrap(i, n int) int { return (i%n + n) % n }
