package linop

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Sense is sensitivity encoding, Fourier ∘ Coils. It is fused, so that a coil's picture stays in the cache.
type Sense struct {
	coils                    *Coils
	plan                     *fft.Complex
	weights                  []float32 // of the Normal in progress
	rooms                    []coilRoom
	sums                     []float32 // an image for each group of coils
	forward, adjoint, normal *vec.Pass
}

// coilRoom is one worker's space.
type coilRoom struct{ re, im, spectrum []float32 }

// coilGroups is how many groups of coils are summed apart. It does not depend on the number of threads, so neither does the sum.
const coilGroups = 4

// NewSense takes maps as NewCoils does.
func NewSense(maps *grid.Grid, plan *fft.Complex, arena *vec.Arena) *Sense {
	s, n, groups := &Sense{coils: NewCoils(maps), plan: plan}, maps.Rows*maps.Cols, min(coilGroups, maps.Channels)
	for range min(vec.Workers, maps.Channels) {
		s.rooms = append(s.rooms, coilRoom{arena.Floats(n), arena.Floats(n), arena.Floats(plan.Len())})
	}
	s.sums = arena.Floats(groups * s.Domain().Len())
	encode := func(spectrum, x []float32, room coilRoom, coil int) {
		s.coils.coilImage(room.re, room.im, x, coil)
		plan.Forward(spectrum, room.re, room.im)
	}
	// decode returns the pass that sums the images of the coils' spectra, in groups.
	decode := func(spectrum func(src []float32, room coilRoom, coil int) []float32) *vec.Pass {
		return vec.NewPass(groups, func(sums, src []float32, worker, group int) {
			sum, room := vec.Part(sums, group, s.Domain().Len()), s.rooms[worker]
			clear(sum)
			for coil := group; coil < maps.Channels; coil += groups {
				plan.Inverse(room.re, room.im, spectrum(src, room, coil))
				s.coils.addCombined(sum, room.re, room.im, coil)
			}
		})
	}
	s.forward = vec.NewPass(maps.Channels, func(dst, x []float32, worker, coil int) {
		encode(vec.Part(dst, coil, plan.Len()), x, s.rooms[worker], coil)
	})
	s.adjoint = decode(func(y []float32, _ coilRoom, coil int) []float32 { return vec.Part(y, coil, plan.Len()) })
	s.normal = decode(func(x []float32, room coilRoom, coil int) []float32 {
		encode(room.spectrum, x, room, coil)
		vec.Mul(room.spectrum, room.spectrum, s.weights)
		return room.spectrum
	})
	return s
}

// Domain implements Operator.
func (s *Sense) Domain() Shape { return s.coils.Domain() }

// Len implements Operator.
func (s *Sense) Len() int { return s.coils.maps.Channels * s.plan.Len() }

// Forward implements Operator.
func (s *Sense) Forward(dst, x []float32) { s.forward.Run(dst, x) }

// Adjoint implements Operator.
func (s *Sense) Adjoint(dst, y []float32) { s.sum(dst, s.adjoint, y) }

// Bound implements Operator.
func (*Sense) Bound() float32 { return 1 }

// Normal implements Gram.
func (s *Sense) Normal(weights []float32) func(dst, x []float32) {
	return func(dst, x []float32) {
		s.weights = weights
		s.sum(dst, s.normal, x)
	}
}

func (s *Sense) sum(dst []float32, decode *vec.Pass, src []float32) {
	decode.Run(s.sums, src)
	copy(dst, s.sums)
	for at := len(dst); at < len(s.sums); at += len(dst) {
		vec.Add(dst, 1, s.sums[at:])
	}
}
