package solve

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
)

// PALM splits off w ≈ Lx, and alternates a gradient step on the image with the exact proximal map of φ on w. From Bolte,
// Sabach and Teboulle, "Proximal alternating linearized minimization for nonconvex and nonsmooth problems".
var PALM = &Algorithm{
	Entry:  param.Entry{Name: "palm", Title: "PALM", Help: "The plain method that CPALM and BC-VMFB improve on.", Params: splitParams},
	Effort: 8,
	Plan: func(p *Problem, values param.Values, iterations int) (*Method, error) {
		metric := linop.NewScalar(p.Measure, p.Transform, p.Arena)
		return planSplit(p, values, iterations, metric, func(g *groups, factor, norm, _ []float32, threshold float32) {
			penalty.Prox(p.Penalty, factor, norm, g.temporary(2), g.temporary(3), threshold)
		}), nil
	},
}
