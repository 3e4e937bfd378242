package solve

import (
	"context"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
)

// CPALM is PALM with a variable metric for the image, and with φ replaced by its tangent at the last w.
// With a model to correct it is Multi-CPALM. From Yashtini, "Variable Metric Composite Proximal Alternating
// Linearized Minimization for Nonconvex Nonsmooth Optimization".
type CPALM struct {
	Inertia Inertia
	Splitting
	Scalar bool // one step length, in place of the operator's own metric
}

// Fit implements Algorithm.
func (CPALM) Fit(f Form) error { return composite(f) }

// Start implements Algorithm.
func (a CPALM) Start(ctx context.Context, posed Posed, iterations int) *Method {
	p := posed.(*Problem)
	var metric linop.Metric
	if a.Scalar {
		metric = linop.NewScalar(p.A, p.Transform, p.Arena)
	} else {
		metric = linop.NewMetric(ctx, p.A, p.Transform, p.Arena)
	}
	return a.split(ctx, p, a.Inertia, iterations, metric, func(_ *groups, factor, norm, anchor []float32, threshold float32) {
		penalty.Shrink(p.Penalty, factor, norm, anchor, threshold)
	})
}
