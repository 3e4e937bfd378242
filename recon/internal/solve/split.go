package solve

import (
	"context"
	"math"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// Splitting is the options of a split w ≈ Lx without a multiplier.
type Splitting struct {
	Coupling float32 // τ; 0 tightens it as the run goes
	Damping  float32 // β/τ, at least 1
}

// A shrinker sets factor for groups of this norm, whose last answer had the norm anchor.
type shrinker func(g *groups, factor, norm, anchor []float32, threshold float32)

// split minimises f(Ax) + λ Σ φ(‖wᵢ‖) + τ/2 ‖w − Lx‖², a block at a time: x by a step in metric,
// w by shrink, and the model by a gradient step. The first two are (48) and (49) in the CPALM paper.
func (s Splitting) split(ctx context.Context, p *Problem, inertia Inertia, iterations int, metric linop.Metric, shrink shrinker) *Method {
	tightness, ramp := continuation(iterations)
	curvature := p.curvature()
	coupling, damping := func(k int) float32 { return curvature * tightness(k) }, s.Damping
	if s.Coupling > 0 {
		coupling, ramp = func(int) float32 { return s.Coupling }, 0
	}
	var tau float32

	w, gap, lastNorm := p.Arena.Floats(p.Transform.Len()), p.Arena.Floats(p.Transform.Len()), p.Arena.Floats(p.groupCount())
	p.Transform.Forward(w, p.X)
	p.eachChunk(func(g *groups) { g.norms(g.each(lastNorm), w) })()
	updateW := p.eachChunk(func(g *groups) {
		for _, m := range g.members {
			vec.Combine(g.of(w, m), 1-1/damping, w[m:], 1/damping, gap[m:])
		}
		norm, factor := g.norms(g.temporary(0), w), g.temporary(1)
		shrink(g, factor, norm, g.each(lastNorm), p.Weight/(damping*tau))
		vec.Mul(g.each(lastNorm), factor, norm)
		for _, m := range g.members {
			vec.Mul(g.of(w, m), factor, w[m:])
			vec.Combine(g.of(gap, m), tau, w[m:], -tau, gap[m:])
		}
	})
	split := Block{Update: func() {
		p.Transform.Forward(gap, p.X)
		updateW() // leaves τ(w − Lx) in gap
	}}

	ax, spare, pull := p.measured(), p.Arena.Floats(p.A.Len()), p.Arena.Floats(len(p.X))
	image := Block{State: [][]float32{p.X, ax}, Update: func() {
		if p.Model != nil || !linop.IsLinear(p.A) { // else inertia has carried Ax along
			p.A.Forward(ax, p.X)
		}
		if inertia == 0 {
			p.Transform.Forward(gap, p.X)
			vec.Combine(gap, tau, w, -tau, gap)
		}
		p.Transform.Adjoint(pull, gap)
		p.descend(metric, ax, spare, pull, tau)
	}}

	blocks := []Block{image, split}
	if inertia != 0 { // w must first follow x to where that has been carried, or it would pull x back
		blocks = []Block{split, image}
	}
	sweep := Alternate(ctx, append(blocks, p.modelBlock(ctx, false)...), inertia.schedule(), p.Arena)
	m := p.method(func(k int) {
		tau = coupling(k)
		sweep(k)
	})
	m.Ramp, m.Objective = ramp, func() float64 {
		p.A.Forward(spare, p.X)
		p.Transform.Forward(gap, p.X)
		vec.Add(gap, -1, w)
		return p.Data.Value(spare) + p.cost(w) + float64(tau)/2*vec.Dot(gap, gap) + p.Model.cost()
	}
	return m
}

// continuation returns how closely a method that rounds off φ follows it in each iteration, and how long that rises.
// A loose fit moves fast and a tight one is accurate, so it rises geometrically, the further the more iterations there are.
func continuation(iterations int) (tightness func(k int) float32, ramp int) {
	const first, perIteration = 0.7, 0.1 // in units of the prior's curvature
	last := max(1, perIteration*float64(iterations))
	ramp = iterations * 3 / 4
	return func(k int) float32 {
		return float32(first * math.Pow(last/first, min(1, float64(k+1)/float64(ramp+1))))
	}, ramp
}
