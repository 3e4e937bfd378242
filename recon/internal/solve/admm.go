package solve

import (
	"context"
	"errors"

	"resolvent/recon/internal/linop"
)

// ADMM minimises f(z) + λ Σ φ(‖wᵢ‖) subject to z = Ax and w = Lx, with the scaled multipliers u and v. The data term
// and φ then act pointwise. It follows Almeida and Figueiredo, "Deconvolving images with unknown boundaries using the
// alternating direction method of multipliers". Where the operator's metric is not exact, the step on x is linearised.
type ADMM struct {
	// Rho is the penalty parameter ρ of z = Ax. That of w = Lx, τ, follows from the prior.
	Rho float32
	// Margins, if A is a convolution, has the step on x solve for what lies beyond the picture's edges. A step then costs
	// more, but ρ need not be small for those pixels to move, and far fewer steps do.
	Margins bool
	// Settled, if not 0, is the iteration from which only the first plane moves, provided that A is linop.Planewise.
	// Colour settles long before brightness.
	Settled int
}

// marginTau is τ with Margins, in units of the prior's curvature. Less sharpens print sooner, and more texture.
const marginTau = 0.5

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
	rho, tau := a.Rho, p.curvature()
	var normal linop.Metric
	if blur, is := p.A.(*linop.Convolution); is && a.Margins {
		tau *= marginTau
		normal = blur.NewMarginMetric(p.Transform, p.Data.Weights, tau/rho, p.Arena)
	} else {
		normal = linop.NewMetric(ctx, p.A, p.Transform, p.Arena)
	}
	x, ax := p.X, p.measured()
	data, prior := p.newDataSplit(ax, rho), p.newPriorSplit(tau)
	_, planewise := p.A.(linop.Planewise)

	return posed.(*Problem).method(func(k int) {
		if k == a.Settled && k > 0 && planewise {
			n := p.A.Domain().Pixels()
			x, ax = x[:n], ax[:n]
		}
		dataGap := data.update(ax)           // z ← argmin f(z) + ρ/2‖z − Ax − u‖²;  u ← u + Ax − z
		priorGap := prior.update(x, tau/rho) // w ← argmin λφ(w) + τ/2‖w − Lx − v‖²;  v ← v + Lx − w
		// (ρAᵀA + τLᵀL) x = ρAᵀ(z − u) + τLᵀ(w − v)
		normal.Descend(x, ax, dataGap, priorGap, tau/rho)
	})
}
