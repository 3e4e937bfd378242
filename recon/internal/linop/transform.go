package linop

import (
	"math"

	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Filters is a bank of periodic filters that turns one plane into several bands.
type Filters struct {
	param.Entry

	// Bands is the number of filters. Each run of Group bands is penalised together.
	// The last Free bands are not penalised.
	Bands, Group, Free int
	// Symbol is the eigenvalue of LᵀL at a frequency, given 2 − 2cos ω along each axis.
	Symbol func(deep, down, across float32) float32
	// Bound is the largest value of Symbol.
	Bound float32
	// Size is the norm of an ordinary group in a picture whose gradient is ordinarily 1.
	Size float64

	volume           *Filters // for three axes, if those take other filters
	before, after    int      // the pixels that a filter reaches along an axis
	scratch          int      // planes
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
	p, n := planeOf(shape), shape.Pixels()
	if p.axes == 3 && filters.volume != nil {
		filters = filters.volume
	}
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

// spectrum returns the eigenvalues of the filters' normal operator, as plan lays them out.
func (f *Filters) spectrum(plan *fft.Volume, shape Shape) []float32 {
	z, y, x := secondDifference(shape.slices()), secondDifference(shape.Rows), secondDifference(shape.Cols)
	values := make([]float32, plan.Len())
	plan.Each(func(re, im, kz, ky, kx int) {
		values[re] = f.Symbol(z[kz], y[ky], x[kx])
		values[im] = values[re]
	})
	return values
}

// secondDifference returns 2 − 2cos ω at each of n frequencies.
func secondDifference(n int) []float32 {
	values := make([]float32, n)
	for k := range values {
		values[k] = float32(2 - 2*math.Cos(2*math.Pi*float64(k)/float64(n)))
	}
	return values
}

// The axes of a plane.
const (
	across = iota
	down
	deep
)

// plane is the size of a periodic picture or volume.
type plane struct {
	axes int
	size [3]int
}

func planeOf(s Shape) plane { return plane{min(s.slices()+1, 3), [3]int{s.Cols, s.Rows, s.slices()}} }

// stride returns the distance between neighbours along an axis.
func (p plane) stride(axis int) int {
	return [3]int{1, p.size[across], p.size[across] * p.size[down]}[axis]
}

// A kernel is vec.Combine or vec.Accumulate.
type kernel func(dst []float32, a float32, x []float32, b float32, y []float32)

// along applies k to a·x and b·y, where y is read shift pixels further along an axis.
func (p plane) along(axis int, k kernel, dst []float32, a float32, x []float32, b float32, y []float32, shift int) {
	period := p.size[axis] * p.stride(axis)
	shift = wrap(shift, p.size[axis]) * p.stride(axis)
	for start := 0; start < len(dst); start += period {
		seam, end := start+period-shift, start+period
		k(dst[start:seam], a, x[start:], b, y[start+shift:])
		k(dst[seam:end], a, x[seam:], b, y[start:])
	}
}

func wrap(i, n int) int { return (i%n + n) % n }
