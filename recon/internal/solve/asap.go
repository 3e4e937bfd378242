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
		Params: []param.Param{InertiaParam, {
			Name: "smoothing", Title: "Smoothing α", Kind: param.Number, Default: param.Auto, Min: 1e-9, Max: 100, Advanced: true,
			Help: "The radius over which a regularizer's sharp tip is rounded. Automatic shrinks it as the run goes.",
		}},
	},
	Effort: 3,
	Plan:   planASAP,
}

// Coupled is a block of a problem F + H, where F is smooth and sees this block alone, and H ties it to the data.
type Coupled struct {
	// Descent returns minus the gradient of F, and that gradient's Lipschitz constant.
	Descent func() (pull []float32, lipschitz float32)
	// Prox moves the unknowns to the proximal map of H, with step 1/c, at themselves plus pull/c.
	Prox func(pull []float32, c float32)
}

// Adapted returns the update of ASAP. Its step is nearly the longest that descends, or half that under inertia.
func (b Coupled) Adapted(inertial bool) Block {
	reach := float32(1.9)
	if inertial {
		reach = 1
	}
	return Block{Update: func() {
		pull, lipschitz := b.Descent()
		b.Prox(pull, lipschitz/reach)
	}}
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
	momentum := Inertia(values)
	image := Coupled{Descent: smooth.smoothDescent(), Prox: p.dataProx()}.Adapted(momentum != nil)
	image.State = [][]float32{p.X}
	sweep := Alternate(append([]Block{image}, p.modelBlock(true)...), momentum, p.Arena)
	return &Method{Ramp: ramp, Objective: smooth.objective(), Step: func(k int) {
		rounded.Radius = radius(k)
		sweep(k)
	}}, nil
}

// smoothDescent is Coupled's Descent for the regularizer, which must be Quadratic.
func (p *Problem) smoothDescent() func() (pull []float32, lipschitz float32) {
	lx, dst := p.Arena.Floats(p.Transform.Len()), p.Arena.Floats(len(p.X))
	weigh := p.eachChunk(func(g *groups) {
		slope := g.temporary(1)
		p.Penalty.Tangent(slope, g.norms(g.temporary(0), lx))
		vec.Scale(slope, -p.Weight, slope)
		for _, m := range g.members {
			vec.Mul(g.of(lx, m), slope, lx[m:])
		}
	})
	steepest, zero := make([]float32, 1), make([]float32, 1)
	return func() ([]float32, float32) {
		p.Transform.Forward(lx, p.X)
		weigh()
		p.Transform.Adjoint(dst, lx)
		clear(zero)
		p.Penalty.Tangent(steepest, zero)
		return dst, p.Weight * steepest[0] * p.Transform.Bound()
	}
}

// dataProx is Coupled's Prox for the data term.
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
