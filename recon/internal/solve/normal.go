package solve

import (
	"slices"

	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/linop"
)

// throughNormal returns the problem with Aᵀ applied to b and to all that A gives, if that is quicker, and else p.
// A step that only combines such vectors linearly, and then hands them to Aᵀ, is the same on both. The objective is not.
func (p *Problem) throughNormal() *Problem {
	a, quicker := p.A.(linop.Gram)
	if !quicker || !p.Form().Quadratic || p.Model != nil || slices.Min(p.Data.Weights) < 1 {
		return p
	}
	q, gathered, ones := *p, p.Arena.Floats(len(p.X)), p.Arena.Floats(a.Domain().Pixels())
	for i := range ones {
		ones[i] = 1
	}
	release := p.Arena.Scope()
	a.Adjoint(gathered, p.Arena.Clone(p.Data.Observed))
	release()
	q.A, q.Data = gatheredOperator{a}, dataterm.New(dataterm.Gaussian{}, gathered, ones)
	return &q
}

// gatheredOperator does all of AᵀA in its Forward, which leaves nothing to its Adjoint.
type gatheredOperator struct{ linop.Gram }

func (g gatheredOperator) Len() int                 { return g.Domain().Len() }
func (g gatheredOperator) Forward(dst, x []float32) { g.Normal(dst, x) }
func (gatheredOperator) Adjoint(dst, y []float32)   { copy(dst, y) }
