package solve

import (
	"math"

	"resolvent/recon/internal/vec"
)

// Norm is what a constraint bounds, over all groups.
type Norm int

// The norms.
const (
	Mean Norm = iota // the 1-norm, divided by the number of groups
	RMS              // the 2-norm, divided by the root of that number
	Max
)

// constrain replaces the shrinkage in the dual steps by the projection onto ‖Lx‖ ≤ delta.
func (s *proximal) constrain(norm Norm, delta float32) {
	factors := s.anchor // no tangent is needed
	measure := s.eachChunk(func(g *groups) {
		for _, m := range g.members {
			vec.Add(g.of(s.ahead, m), 1, s.lx[m:])
		}
		g.norms(g.each(factors), s.ahead)
	})
	advance := s.eachChunk(func(g *groups) { s.advance(g, g.each(factors)) })
	s.stepDual = func() {
		measure()
		project(factors, norm, delta)
		advance()
	}
}

// project replaces the groups' norms by the factors that bring them within the bound.
func project(norms []float32, norm Norm, delta float32) {
	switch norm {
	case Max:
		vec.AtLeast(norms, norms, delta)
		vec.Reciprocal(norms, 1/delta, norms, 0)
	case RMS:
		vec.Fill(norms, min(1, delta/float32(math.Sqrt(vec.Dot(norms, norms)/float64(len(norms))))))
	default:
		threshold := simplexThreshold(norms, float64(delta)*float64(len(norms)))
		vec.AtLeast(norms, norms, max(threshold, 1e-20))
		vec.Reciprocal(norms, 1, norms, 0)
		vec.Affine(norms, -threshold, norms, 1)
	}
}

// simplexThreshold returns what must be taken from each norm to leave a sum of total, by Michelot's iteration.
func simplexThreshold(norms []float32, total float64) (threshold float32) {
	for {
		var sum, count float64
		for _, size := range norms {
			if size > threshold {
				sum, count = sum+float64(size), count+1
			}
		}
		next := float32((sum - total) / count)
		if !(next > threshold) {
			return threshold
		}
		threshold = next
	}
}
