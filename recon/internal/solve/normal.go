package solve

import (
	"slices"

	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// throughNormal returns the problem with AᵀW applied to b and to all that A gives, if that is quicker, and else p.
// That serves a step which only combines such vectors linearly, and then hands them to Aᵀ. The objective is not the same.
func (p *Problem) throughNormal() *Problem {
	a, quicker := p.A.(linop.Gram)
	if !quicker || !p.Form().Quadratic || p.Model != nil {
		return p
	}
	normal := a.Normal(p.Data.Weights)
	if normal == nil {
		return p
	}
	q, n := *p, len(p.X)
	o := normalOperator{a, normal, n}
	if slices.Min(p.Data.Weights) < 1 {
		o.length *= 2
	}
	observed, weights := p.Arena.Floats(o.length), p.Arena.Floats(o.length)
	vec.Fill(weights[:n], 1)
	defer p.Arena.Scope()()
	weighted := p.Arena.Floats(a.Len())
	p.weights().Forward(weighted, p.Data.Observed)
	a.Adjoint(observed[:n], weighted)
	q.A, q.Data = o, dataterm.New(dataterm.Gaussian{}, observed, weights)
	return &q
}

// normalOperator does all the work in its Forward, which gives AᵀWAx. If samples are missing, Bound·x − AᵀWAx follows,
// and stands for them. That half has no weight, but ADMM over-relaxes it, and converges sooner.
type normalOperator struct {
	linop.Operator
	normal func(dst, x []float32)
	length int
}

func (o normalOperator) Len() int { return o.length }

func (o normalOperator) Forward(dst, x []float32) {
	o.normal(dst[:len(x)], x)
	vec.Combine(dst[len(x):], o.Bound(), x, -1, dst)
}

func (normalOperator) Adjoint(dst, y []float32) {
	missing := y[copy(dst, y):]
	vec.Add(dst[:len(missing)], 1, missing)
}
