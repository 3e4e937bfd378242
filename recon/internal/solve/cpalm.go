package solve

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// CPALM minimises ½‖Bx − b‖²ₘ + λ Σ φ(‖wᵢ‖) + τ/2 ‖w − Lx‖², a block at a time: w through the tangent of φ,
// x by a step in the measurement's metric. From Yashtini, "Variable Metric Composite Proximal Alternating
// Linearized Minimization for Nonconvex Nonsmooth Optimization".
var CPALM = &Algorithm{
	Entry: param.Entry{
		Name: "cpalm", Title: "CPALM", Help: "Alternates a well-scaled step on the picture with a shrinkage of its edges.",
		Params: []param.Param{inertiaParam, couplingParam},
	},
	Effort: 5,
	Plan:   planCPALM,
}

var couplingParam = param.Param{
	Name: "coupling", Title: "Coupling τ", Kind: param.Number, Default: param.Auto, Min: 1e-9, Max: 1e6, Advanced: true,
	Help: "How tightly the split variable follows the picture. Automatic tightens it as the run goes.",
}

func planCPALM(p *Problem, values param.Values, iterations int) (*Method, error) {
	coupling, ramp := couplingSchedule(p, values, iterations)
	var tau float32

	w, gap, lastNorm := p.Arena.Floats(p.Transform.Len()), p.Arena.Floats(p.Transform.Len()), p.Arena.Floats(p.groupCount())
	p.Transform.Forward(w, p.X)
	p.eachChunk(func(g *groups) { g.norms(g.each(lastNorm), w) })()
	shrink := p.eachChunk(func(g *groups) {
		norm, factor := g.norms(g.temporary(0), gap), g.temporary(1)
		penalty.Shrink(p.Penalty, factor, norm, g.each(lastNorm), p.Weight/tau)
		vec.Mul(g.each(lastNorm), factor, norm)
		for _, m := range g.members {
			vec.Mul(g.of(w, m), factor, gap[m:])
			vec.Combine(g.of(gap, m), tau, w[m:], -tau, gap[m:])
		}
	})
	split := Block{Update: func() {
		p.Transform.Forward(gap, p.X)
		shrink() // leaves τ(w − Lx) in gap
	}}

	bx, misfit, pull := p.measured(), p.Arena.Floats(p.Measure.Len()), p.Arena.Floats(len(p.X))
	metric, residual := p.Measure.Metric(p.Transform), p.residual(misfit, bx)
	image := Block{State: [][]float32{p.X, bx}, Update: func() {
		residual()
		p.Transform.Adjoint(pull, gap)
		metric.Descend(p.X, bx, misfit, pull, tau)
	}}

	sweep := Alternate([]Block{split, image}, inertia(values), p.Arena)
	return &Method{
		Ramp: ramp,
		Step: func(k int) {
			tau = coupling(k)
			sweep(k)
		},
		Objective: func() float64 {
			p.Transform.Forward(gap, p.X)
			vec.Add(gap, -1, w)
			return p.misfit(bx) + p.regularizer(w) + float64(tau)/2*vec.Dot(gap, gap)
		},
	}, nil
}

// couplingSchedule returns τ for each iteration, and how long it rises. A loose coupling moves fast and a tight one
// is accurate, so τ rises geometrically, the further the more iterations there are.
func couplingSchedule(p *Problem, values param.Values, iterations int) (tau func(k int) float32, ramp int) {
	if values.Text[couplingParam.Name] != param.Auto {
		fixed := float32(values.Number(couplingParam.Name))
		return func(int) float32 { return fixed }, 0
	}
	first, last := 0.3, max(1, float64(iterations)*0.12)
	stiffness, ramp := float64(p.stiffness()), iterations*3/4
	return func(k int) float32 {
		return float32(stiffness * first * math.Pow(last/first, min(1, float64(k+1)/float64(ramp+1))))
	}, ramp
}
