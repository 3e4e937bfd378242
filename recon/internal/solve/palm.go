package solve

import (
	"context"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
)

// PALM takes a proximal gradient step in each block. From Bolte, Sabach and Teboulle, "Proximal alternating linearized
// minimization for nonconvex and nonsmooth problems". The blocks of a Problem are the image and w ≈ Lx.
type PALM struct {
	Sweep     // of which a Problem takes only the inertia
	Splitting // for a Problem
}

// Fit implements Algorithm.
func (PALM) Fit(Form) error { return nil }

// Start implements Algorithm.
func (a PALM) Start(ctx context.Context, posed Posed, iterations int) *Method {
	p, composite := posed.(*Problem)
	if !composite {
		return a.start(ctx, posed.(*Blocks), PerBlock)
	}
	metric := linop.NewScalar(p.A, p.Transform, p.Arena)
	return a.split(ctx, p, a.Inertia, iterations, metric, func(g *groups, factor, norm, _ []float32, threshold float32) {
		penalty.Prox(p.Penalty, factor, norm, g.temporary(2), g.temporary(3), threshold)
	})
}
