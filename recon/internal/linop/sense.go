package linop

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Sense is sensitivity encoding: each coil's spectrum of the sum over sets of map times image.
// An image has a real and an imaginary plane for each set.
type Sense struct {
	maps  *grid.Grid
	plan  *fft.Complex
	coils []float32 // a complex plane for each
	arena *vec.Arena

	forward, invert, combine *vec.Pass
}

// NewSense takes maps with a frame for each set and a channel for each coil.
// At every pixel the sets must be orthogonal, with norms of at most 1.
func NewSense(maps *grid.Grid, plan *fft.Complex, arena *vec.Arena) *Sense {
	n := maps.Rows * maps.Cols
	s := &Sense{maps: maps, plan: plan, arena: arena, coils: arena.Floats(2 * maps.Channels * n)}
	s.forward = vec.NewPass(maps.Channels, func(dst, x []float32, worker, coil int) {
		re, im := vec.Part(s.coils, 2*worker, n), vec.Part(s.coils, 2*worker+1, n)
		clear(re)
		clear(im)
		for set := range maps.Frames {
			vec.ComplexMulAdd(re, im, maps.Plane(set, coil), maps.ImagPlane(set, coil), vec.Part(x, 2*set, n), vec.Part(x, 2*set+1, n), 1)
		}
		plan.Forward(vec.Part(dst, coil, plan.Len()), re, im)
	})
	s.invert = vec.NewPass(maps.Channels, func(dst, y []float32, _, coil int) {
		plan.Inverse(vec.Part(dst, 2*coil, n), vec.Part(dst, 2*coil+1, n), vec.Part(y, coil, plan.Len()))
	})
	const run = 4 * vec.Chunk
	s.combine = vec.NewPass((n+run-1)/run, func(dst, coils []float32, _, part int) {
		at, end := part*run, min((part+1)*run, n)
		for set := range maps.Frames {
			re, im := vec.Part(dst, 2*set, n)[at:end], vec.Part(dst, 2*set+1, n)[at:end]
			clear(re)
			clear(im)
			for coil := range maps.Channels {
				vec.ComplexMulAdd(re, im, maps.Plane(set, coil)[at:], maps.ImagPlane(set, coil)[at:], coils[2*coil*n+at:], coils[(2*coil+1)*n+at:], -1)
			}
		}
	})
	return s
}

// Domain implements Operator.
func (s *Sense) Domain() Shape { return Shape{2 * s.maps.Frames, s.maps.Rows, s.maps.Cols} }

// Len implements Operator.
func (s *Sense) Len() int { return s.maps.Channels * s.plan.Len() }

// Forward implements Operator.
func (s *Sense) Forward(dst, x []float32) { s.forward.Run(dst, x) }

// Adjoint implements Operator.
func (s *Sense) Adjoint(dst, y []float32) {
	s.invert.Run(s.coils, y)
	s.combine.Run(dst, s.coils)
}

// Bound implements Operator.
func (s *Sense) Bound() float32 { return 1 }

// Metric returns a multiple of the identity for each plane. It is exact for orthonormal maps and a tight frame.
func (s *Sense) Metric(l *Transform) Metric { return NewScalar(s, l, s.arena) }
