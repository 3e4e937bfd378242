package solve

import (
	"math"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// splitParams are shared by PALM and CPALM.
var splitParams = []param.Param{
	InertiaParam,
	{
		Name: "coupling", Title: "Coupling τ", Kind: param.Number, Default: param.Auto, Min: 1e-9, Max: 1e6, Advanced: true,
		Help: "How tightly the split variable follows the picture. Automatic tightens it as the run goes.",
	},
	{
		Name: "damping", Title: "Damping β/τ", Kind: param.Number, Default: "1", Min: 1, Max: 1e6, Advanced: true,
		Help: "Above 1, the split variable takes only part of its step.",
	},
}

// A shrinker sets factor for groups of this norm, whose last answer had the norm anchor.
type shrinker func(g *groups, factor, norm, anchor []float32, threshold float32)

// planSplit minimises ½‖Bx − b‖²ₘ + λ Σ φ(‖wᵢ‖) + τ/2 ‖w − Lx‖², a block at a time: w by shrink, x by a step
// in metric, and the model by a gradient step.
func planSplit(p *Problem, values param.Values, iterations int, metric linop.Metric, shrink shrinker) *Method {
	tightness, ramp := tighten(iterations)
	stiffness := p.stiffness()
	coupling, damping := func(k int) float32 { return stiffness * tightness(k) }, float32(values.Number("damping"))
	if values.Text["coupling"] != param.Auto {
		fixed := float32(values.Number("coupling"))
		coupling, ramp = func(int) float32 { return fixed }, 0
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

	bx, misfit, pull := p.measured(), p.Arena.Floats(p.Measure.Len()), p.Arena.Floats(len(p.X))
	residual := p.residual(misfit, bx)
	image := Block{State: [][]float32{p.X, bx}, Update: func() {
		if p.Model != nil {
			p.Measure.Forward(bx, p.X)
		}
		residual()
		p.Transform.Adjoint(pull, gap)
		metric.Descend(p.X, bx, misfit, pull, tau)
	}}

	sweep := Alternate(append([]Block{split, image}, p.modelBlock(false)...), Inertia(values), p.Arena)
	return &Method{
		Ramp: ramp,
		Step: func(k int) {
			tau = coupling(k)
			sweep(k)
		},
		Objective: func() float64 {
			p.Measure.Forward(misfit, p.X)
			p.Transform.Forward(gap, p.X)
			vec.Add(gap, -1, w)
			return p.misfit(misfit) + p.regularizer(w) + float64(tau)/2*vec.Dot(gap, gap) + p.doubt()
		},
	}
}

// tighten returns how closely a method that rounds off φ follows it in each iteration, and how long that rises.
// A loose fit moves fast and a tight one is accurate, so it rises geometrically, the further the more iterations there are.
func tighten(iterations int) (tightness func(k int) float32, ramp int) {
	first, last := 0.7, max(1, 0.1*float64(iterations))
	ramp = iterations * 3 / 4
	return func(k int) float32 {
		return float32(first * math.Pow(last/first, min(1, float64(k+1)/float64(ramp+1))))
	}, ramp
}
