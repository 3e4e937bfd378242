package solve

import (
	"context"
	"errors"

	"resolvent/recon/internal/linop"
)

// ADMM minimises f(z) + λ Σ φ(‖wᵢ‖) subject to z = Ax and w = Lx, with the scaled multipliers u and v. The data term
// and φ then act pointwise. It follows Almeida and Figueiredo, "Deconvolving images with unknown boundaries using the
// alternating direction method of multipliers". Where the operator's metric is not exact, the step on x is linearised.
// After Problem.Complete, it splits only w = Lx.
type ADMM struct {
	// Rho is the penalty parameter ρ of z = Ax. That of w = Lx, τ, follows from the prior.
	Rho float32
	// Settled, if not 0, is the iteration from which only the first plane moves, provided that A is linop.Planewise.
	// Colour settles long before brightness.
	Settled int
}

// completedTau is τ on completed data, in units of the prior's curvature. Less suits text, and more suits texture.
const completedTau = 0.45

// Fit implements Algorithm.
func (ADMM) Fit(f Form) error {
	if f.Model {
		return errors.New("it cannot correct the measurement")
	}
	return composite(f)
}

// Start implements Algorithm.
func (a ADMM) Start(ctx context.Context, posed Posed, _ int) *Method {
	p := posed.(*Problem).throughNormal()
	if p.completion != nil {
		return a.onCompleted(p)
	}
	rho, tau, ax := a.Rho, p.curvature(), p.measured()
	data, prior := p.newDataSplit(ax, rho), p.newPriorSplit(tau)
	normal := linop.NewMetric(ctx, p.A, p.Transform, p.Arena)

	return posed.(*Problem).method(func(k int) {
		x, ax := a.moving(p, p.X, k), a.moving(p, ax, k)
		dataGap := data.update(ax)           // z ← argmin f(z) + ρ/2‖z − Ax − u‖²;  u ← u + Ax − z
		priorGap := prior.update(x, tau/rho) // w ← argmin λφ(w) + τ/2‖w − Lx − v‖²;  v ← v + Lx − w
		// (ρAᵀA + τLᵀL) x = ρAᵀ(z − u) + τLᵀ(w − v)
		normal.Descend(x, ax, dataGap, priorGap, tau/rho)
	})
}

func (a ADMM) onCompleted(p *Problem) *Method {
	tau := completedTau * p.curvature()
	prior, fitData := p.newPriorSplit(tau), p.completedStep(tau)
	return p.method(func(k int) {
		x := a.moving(p, p.X, k)
		gap := prior.update(x, tau) // w ← argmin λφ(w) + τ/2‖w − Lx − v‖²;  v ← v + Lx − w
		fitData(x, gap)             // x ← argmin f(Ax) + τ/2‖Lx − w + v‖²
	})
}

// moving returns the planes, of an image or of its blur, that iteration k changes.
func (a ADMM) moving(p *Problem, planes []float32, k int) []float32 {
	if _, planewise := p.A.(linop.Planewise); planewise && 0 < a.Settled && a.Settled <= k {
		return planes[:p.A.Domain().Pixels()]
	}
	return planes
}
