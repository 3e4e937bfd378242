package solve

import (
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
	observed, weights := p.Arena.Floats(2*n), p.Arena.Floats(2*n)
	vec.Fill(weights[:n], 1)
	defer p.Arena.Scope()()
	weighted := p.Arena.Floats(a.Len())
	p.weights().Forward(weighted, p.Data.Observed)
	a.Adjoint(observed[:n], weighted)
	q.A, q.Data = normalOperator{a, normal}, dataterm.New(dataterm.Gaussian{}, observed, weights)
	return &q
}

// normalOperator does all the work in its Forward. That gives AᵀWAx, and then Bound·x − AᵀWAx, which stands for
// the samples that were not taken. That half has no weight, but ADMM over-relaxes it, and converges sooner.
type normalOperator struct {
	linop.Operator
	normal func(dst, x []float32)
}

func (o normalOperator) Len() int { return 2 * o.Domain().Len() }

func (o normalOperator) Forward(dst, x []float32) {
	o.normal(dst[:len(x)], x)
	vec.Combine(dst[len(x):], o.Bound(), x, -1, dst)
}

func (normalOperator) Adjoint(dst, y []float32) { vec.Combine(dst, 1, y, 1, y[len(dst):]) }
