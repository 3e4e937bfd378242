package solve

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
)

// CPALM is PALM with a variable metric for the image, and with φ replaced by its tangent at the last w.
// With a model to correct it is Multi-CPALM. From Yashtini, "Variable Metric Composite Proximal Alternating
// Linearized Minimization for Nonconvex Nonsmooth Optimization".
var CPALM = &Algorithm{
	Entry: param.Entry{
		Name: "cpalm", Title: "CPALM", Help: "Alternates a well-scaled step on the picture with a shrinkage of its edges.",
		Params: append([]param.Param{{
			Name: "metric", Title: "Metric", Help: "How the step on the picture is scaled.", Kind: param.Choice, Default: "best", Advanced: true,
			Choices: []param.Entry{
				{Name: "best", Title: "Best", Help: "The closest that is cheap: frequency by frequency, for a blur."},
				{Name: "scalar", Title: "Scalar", Help: "One step length, as in the paper's experiments."},
			},
		}}, splitParams...),
	},
	Effort: 5,
	Plan: func(p *Problem, values param.Values, iterations int) (*Method, error) {
		metric := p.Measure.Metric(p.Transform)
		if values.Text["metric"] == "scalar" {
			metric = linop.NewScalar(p.Measure, p.Transform, p.Arena)
		}
		return planSplit(p, values, iterations, metric, func(_ *groups, factor, norm, anchor []float32, threshold float32) {
			penalty.Shrink(p.Penalty, factor, norm, anchor, threshold)
		}), nil
	},
}
