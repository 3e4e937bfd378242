package solve

import (
	"context"
	"math"

	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// proximal is the proximal-gradient step on the image, x ← prox(x − ∇H/L), that SPA and NAM share.
// A concave φ is replaced by its tangent at x. The proximal map comes from Beck and Teboulle,
// "A fast dual proximal gradient algorithm for convex minimization and applications".
type proximal struct {
	*Problem
	ctx    context.Context
	steps  int
	length float32 // 1/L

	gradient            func(dst []float32)
	target, back        []float32 // the point whose proximal map is wanted, and Lᵀ of the dual point
	dual, ahead, lx     []float32 // the dual point, its extrapolation, and room; in units of L's coefficients
	anchor              []float32
	momentum            float32
	setAnchor, stepDual func()
}

func (p *Problem) newProximal(ctx context.Context, steps int) *proximal {
	n := p.Transform.Len()
	s := &proximal{
		Problem: p, ctx: ctx, steps: steps, gradient: p.descent(),
		target: p.Arena.Floats(len(p.X)), back: p.Arena.Floats(len(p.X)),
		dual: p.Arena.Floats(n), ahead: p.Arena.Floats(n), lx: p.Arena.Floats(n), anchor: p.Arena.Floats(p.groupCount()),
	}
	if p.Transform.Bands == 1 && p.Transform.Gains[0] == p.Transform.Gains[len(p.Transform.Gains)-1] {
		s.steps = 1 // L is a multiple of the identity, and the first step is the closed form
	}
	s.setAnchor = p.eachChunk(func(g *groups) { g.norms(g.each(s.anchor), s.lx) })
	s.stepDual = p.eachChunk(func(g *groups) {
		for _, m := range g.members {
			vec.Add(g.of(s.ahead, m), 1, s.lx[m:])
		}
		factor := g.temporary(1)
		penalty.Shrink(p.Penalty, factor, g.norms(g.temporary(0), s.ahead), g.each(s.anchor), s.length*p.Weight*p.Transform.Bound())
		s.advance(g, factor)
	})
	return s
}

// advance ends a dual step: by Moreau's identity, the new dual point is what shrinking by factor takes away.
// It leaves the next extrapolation in both ahead and lx.
func (s *proximal) advance(g *groups, factor []float32) {
	vec.Affine(factor, -1, factor, 1)
	for _, m := range g.members {
		next := g.of(s.lx, m)
		vec.Mul(next, factor, s.ahead[m:])
		vec.Combine(g.of(s.ahead, m), 1+s.momentum, next, -s.momentum, s.dual[m:])
		copy(g.of(s.dual, m), next)
		if s.momentum != 0 {
			copy(next, g.of(s.ahead, m))
		}
	}
}

// begin takes the gradient step, and the tangent.
func (s *proximal) begin() {
	s.length = 1 / s.lipschitz()
	s.gradient(s.target)
	vec.Combine(s.target, s.length, s.target, 1, s.X)
}

// takeTangent sets lx and anchor at X.
func (s *proximal) takeTangent() {
	s.Transform.Forward(s.lx, s.X)
	s.setAnchor()
}

// iterate takes the dual steps, which leave their answer in X.
func (s *proximal) iterate() {
	s.primal()
	for j := 0; j < s.steps && s.ctx.Err() == nil; j++ {
		s.Transform.Forward(s.lx, s.X)
		if s.momentum = nesterov(j + 1); j == s.steps-1 {
			s.momentum = 0
		}
		s.stepDual()
		s.Transform.Adjoint(s.back, s.lx)
		s.primal()
	}
}

// primal sets X to what belongs to the dual point.
func (s *proximal) primal() { vec.Combine(s.X, 1, s.target, -1/s.Transform.Bound(), s.back) }

// step is the whole update, as accurate as the dual steps make it.
func (s *proximal) step() {
	s.begin()
	s.takeTangent()
	s.iterate()
}

// mostTries bounds the repeats of the dual steps in one iteration.
const mostTries = 25

// monotone returns a step that repeats the dual steps until the majorant, and so the objective, has not risen.
func (s *proximal) monotone() func() {
	sums, norms, move := make([]float64, s.newGroups().parts()), s.Arena.Floats(len(s.anchor)), s.Arena.Floats(len(s.X))
	weigh := s.eachChunk(func(g *groups) {
		slope, size := g.temporary(0), g.norms(g.each(norms), s.lx)
		s.Penalty.Tangent(slope, g.each(s.anchor))
		if s.Penalty.Quadratic() {
			vec.Scale(slope, 0.5, slope)
			vec.Mul(slope, slope, size)
		}
		sums[g.part] = vec.Dot(slope, size)
	})
	majorant := func() float64 { // needs lx at X
		weigh()
		vec.Combine(move, 1, s.X, -1, s.target)
		sum := vec.Dot(move, move) / 2
		for _, part := range sums {
			sum += float64(s.length*s.Weight) * part
		}
		return sum
	}
	s.takeTangent()
	return func() {
		s.begin()
		before := majorant()
		for tries, after := 0, math.Inf(1); after > before*(1+1e-6) && tries < mostTries && s.ctx.Err() == nil; tries++ {
			s.iterate()
			s.Transform.Forward(s.lx, s.X)
			after = majorant()
		}
		copy(s.anchor, norms)
	}
}
