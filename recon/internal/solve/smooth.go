package solve

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// Smooth is a Prior as a smooth function of the image. Its penalty must be Quadratic.
type Smooth struct {
	*Prior
	lx, weights []float32 // the second is λφ′(t)/t at each coefficient, and is kept only for a Majorant
	weigh       func()
	steepest    [2][1]float32
}

// NewSmooth follows later changes of p's penalty.
func NewSmooth(p *Prior, arena *vec.Arena) *Smooth {
	s := &Smooth{Prior: p, lx: arena.Floats(p.Transform.Len())}
	s.weigh = p.eachChunk(func(g *groups) {
		slope := g.temporary(1)
		p.Penalty.Tangent(slope, g.norms(g.temporary(0), s.lx))
		vec.Scale(slope, -p.Weight, slope)
		for _, m := range g.members {
			if vec.Mul(g.of(s.lx, m), slope, s.lx[m:]); s.weights != nil {
				vec.Scale(g.of(s.weights, m), -1, slope)
			}
		}
	})
	return s
}

// Value returns λ Σ φ(‖(Lx)ᵢ‖).
func (s *Smooth) Value(x []float32) float64 {
	s.Transform.Forward(s.lx, x)
	return s.cost(s.lx)
}

// Descent sets dst to minus the gradient at x.
func (s *Smooth) Descent(dst, x []float32) {
	s.Transform.Forward(s.lx, x)
	s.weigh()
	s.Transform.Adjoint(dst, s.lx)
}

// Lipschitz returns the gradient's constant, which is that at φ's tip.
func (s *Smooth) Lipschitz() float32 {
	slope, zero := s.steepest[0][:], s.steepest[1][:]
	clear(zero)
	s.Penalty.Tangent(slope, zero)
	return s.Weight * slope[0] * s.Transform.Bound()
}

// Majorant returns a function that gives the separable parabola which touches the prior at x, and lies above it:
// minus its slope there, and its curvature.
func (s *Smooth) Majorant(arena *vec.Arena) func(descent, curvature, x []float32) {
	s.weights = arena.Floats(len(s.lx))
	majorant := linop.NewMajorant(s.Transform)
	return func(descent, curvature, x []float32) {
		s.Descent(descent, x)
		majorant.Diagonal(curvature, s.weights)
	}
}
