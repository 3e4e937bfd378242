package solve

import (
	"slices"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// ASAP turns PALM around: in each block a gradient step on the regularizer, which must be smooth, and then the
// proximal map of the data term. From Nikolova and Tan, "Alternating proximal gradient descent for nonconvex
// regularised problems with multiconvex coupling terms".
var ASAP = &Algorithm{
	Entry: param.Entry{
		Name: "asap", Title: "ASAP", Help: "Fits the data exactly at each step; at its best with a smooth regularizer.",
		Params: []param.Param{inertiaParam, {
			Name: "smoothing", Title: "Smoothing α", Kind: param.Number, Default: param.Auto, Min: 1e-9, Max: 100, Advanced: true,
			Help: "The radius over which a regularizer's sharp tip is rounded. Automatic shrinks it as the run goes.",
		}},
	},
	Effort: 3,
	Plan:   planASAP,
}

func planASAP(p *Problem, values param.Values, iterations int) (*Method, error) {
	smooth := *p
	rounded := &penalty.Smoothed{Penalty: p.Penalty, Radius: p.Typical}
	smooth.Penalty = rounded
	tightness, ramp := tighten(iterations)
	radius := func(k int) float32 { return p.Typical / tightness(k) }
	if values.Text["smoothing"] != param.Auto || p.Penalty.Quadratic() {
		fixed := float32(values.NumberOr("smoothing", 1))
		radius, ramp = func(int) float32 { return fixed }, 0
	}
	momentum, reach := inertia(values), float32(1) // the step, times the Lipschitz constant
	if momentum == nil {
		reach = 1.9
	}

	descent, fit, pull := smooth.smoothDescent(), p.dataProx(), p.Arena.Floats(len(p.X))
	image := Block{State: [][]float32{p.X}, Update: func() {
		lipschitz := descent(pull)
		fit(pull, lipschitz/reach)
	}}
	sweep := Alternate(append([]Block{image}, p.modelBlock(true)...), momentum, p.Arena)
	return &Method{Ramp: ramp, Objective: smooth.objective(), Step: func(k int) {
		rounded.Radius = radius(k)
		sweep(k)
	}}, nil
}

// smoothDescent returns a function that sets dst to minus the gradient at X of the regularizer, which must be Quadratic,
// and returns that gradient's Lipschitz constant.
func (p *Problem) smoothDescent() func(dst []float32) (lipschitz float32) {
	lx := p.Arena.Floats(p.Transform.Len())
	weigh := p.eachChunk(func(g *groups) {
		slope := g.temporary(1)
		p.Penalty.Tangent(slope, g.norms(g.temporary(0), lx))
		vec.Scale(slope, -p.Weight, slope)
		for _, m := range g.members {
			vec.Mul(g.of(lx, m), slope, lx[m:])
		}
	})
	steepest, zero := make([]float32, 1), make([]float32, 1)
	return func(dst []float32) float32 {
		p.Transform.Forward(lx, p.X)
		weigh()
		p.Transform.Adjoint(dst, lx)
		clear(zero)
		p.Penalty.Tangent(steepest, zero)
		return p.Weight * steepest[0] * p.Transform.Bound()
	}
}

// dataProx returns a function that moves X to the data term's proximal map, with step 1/c, at X + pull/c.
// A measurement's own metric gives it when all is observed; otherwise that preconditions conjugate gradients.
func (p *Problem) dataProx() func(pull []float32, c float32) {
	b := linop.Weighted{Operator: p.Measure, Factors: p.Arena.Floats(len(p.Mask))}
	vec.Sqrt(b.Factors, p.Mask)
	identity := linop.NewTransform(linop.Pixels, p.Measure.Domain(), nil, p.Arena)
	metric := p.Measure.Metric(identity)
	if slices.Min(p.Mask) < 1 {
		metric = linop.NewConjugate(b, identity, metric, 2, p.Arena)
	}
	bx, misfit := p.Arena.Floats(b.Len()), p.Arena.Floats(b.Len())
	return func(pull []float32, c float32) {
		p.Measure.Forward(bx, p.X)
		vec.Combine(misfit, 1, p.Data, -1, bx)
		b.Weigh(misfit, misfit)
		metric.Descend(p.X, bx, misfit, pull, c)
	}
}
