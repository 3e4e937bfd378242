package phase

import (
	"context"
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// measurement is moduli that have been checked against their geometry.
type measurement struct {
	linop.Shape           // of the image
	moduli      []float32 // z, over unit
	unit        float32
	support     []float32 // 1 where the object may be, else 0
	geometry    func() geometry
}

// geometry is H. What it makes of an image is a field: a real part for each modulus, and then an imaginary one for each.
type geometry interface {
	linop.Local
	// eachRange visits ranges of moduli that hold all those which depend on the area.
	eachRange(area image.Rectangle, visit func(from, to int))
	// majorise sets each block's steps to a diagonal that is no less than its curvature. If jointly, that of all blocks together.
	majorise(ctx context.Context, blocks []*block, jointly bool) error
	// guess returns an image, within bounds, from which descent should lead to the object, and the noise's deviation.
	guess(ctx context.Context, s *measurement, within bounds, progress func(float64)) (v []float32, noise float64, err error)
	defaults() defaults
}

// defaults are the settings that measure best with a geometry.
type defaults struct {
	block, iterations int
	note              string // what the user must know about any result
}

// bounds are the least and the greatest value.
type bounds struct{ low, high float32 }

func (b bounds) clip(v []float32) {
	vec.AtLeast(v, v, b.low)
	vec.AtMost(v, v, b.high)
}

func (s *measurement) blank() *grid.Grid { return grid.New(1, 1, s.Rows, s.Cols) }

// modulus sets dst to √(|field|² + δ²), from the field's sample at onwards.
func modulus(dst, field []float32, at int, delta float32) {
	re, im := field[at:], field[len(field)/2+at:]
	vec.Mul(dst, re, re)
	vec.MulAdd(dst, im, im, 1, dst)
	vec.Affine(dst, 1, dst, delta*delta+1e-30)
	vec.Sqrt(dst, dst)
}

// rescale sets dst to field·(z/modulus + shift), for the moduli in a range.
func (s *measurement) rescale(dst, field []float32, from, to int, delta, shift float32, scratch *[vec.Chunk]float32) {
	for at := from; at < to; at += vec.Chunk {
		factor := scratch[:min(vec.Chunk, to-at)]
		modulus(factor, field, at, delta)
		vec.Div(factor, s.moduli[at:], factor)
		vec.Affine(factor, 1, factor, shift)
		vec.Mul(dst[at:][:len(factor)], factor, field[at:])
		vec.Mul(dst[len(s.moduli)+at:][:len(factor)], factor, field[len(s.moduli)+at:])
	}
}

// imposeModuli sets dst to the field with its own phases and the measured moduli.
func (s *measurement) imposeModuli(dst, field []float32) {
	s.rescale(dst, field, 0, len(s.moduli), 0, 0, new([vec.Chunk]float32))
}

// misfit returns ‖modulus − z‖².
func (s *measurement) misfit(field []float32, delta float32) (sum float64) {
	var scratch [vec.Chunk]float32
	for at := 0; at < len(s.moduli); at += vec.Chunk {
		gap := scratch[:min(vec.Chunk, len(s.moduli)-at)]
		modulus(gap, field, at, delta)
		vec.Add(gap, -1, s.moduli[at:])
		sum += vec.Dot(gap, gap)
	}
	return sum
}

// fit returns the factor with which v best explains the measurements.
func (s *measurement) fit(h geometry, v []float32) float32 {
	field, seen := make([]float32, h.Len()), make([]float32, len(s.moduli))
	h.Forward(field, v)
	modulus(seen, field, 0, 0)
	return float32(vec.Dot(seen, s.moduli) / math.Max(vec.Dot(seen, seen), 1e-12))
}
