// Package menu lists the regularizers, transforms and algorithms that tasks share, and carries out a choice among them.
package menu

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
)

// The catalogue. Each list is in the order in which it is offered.
var (
	Penalties = []*penalty.Kind{
		Adaptive, penalty.LogSum, penalty.TV, penalty.Lp, penalty.L1, penalty.Tikhonov,
		penalty.Huber, penalty.Charbonnier, penalty.Fair, penalty.Power, penalty.Cauchy, penalty.Geman, penalty.Welsch,
	}
	Transforms = []*linop.Filters{linop.Curvature, linop.Gradient, linop.Haar, linop.Pixels}
)

// Adaptive is log-sum, followed by rounds of solve.Adaptive.
var Adaptive = &penalty.Kind{
	Entry: param.Entry{
		Name: "adaptive", Title: "Adaptive", Help: "Log-sum, then a pass that learns from its result and brings back texture.",
		Params: penalty.LogSum.Params,
	},
	New: penalty.LogSum.New,
}

// Defaults are what measures best on one task.
type Defaults struct {
	Penalty    string
	Transform  *linop.Filters
	Iterations int // of ADMM
	Rounds     int // of the adaptive pass
	Span       int // of solve.Loop
	// UsualWeight is a Level's Weight for ordinary noise.
	UsualWeight float64
	// PerFrame says that each frame has a Level of its own.
	PerFrame bool
}

// The settings that every task has.
var (
	StrengthParam = param.Param{
		Name: "strength", Title: "Strength", Help: "A factor on the automatic weight: more is smoother, less is sharper and noisier.",
		Kind: param.Number, Default: "1", Min: 0.01, Max: 100,
	}
	weightParam = param.Param{
		Name: "weight", Title: "Weight λ", Help: "λ in ½‖Ax − b‖² + λ Σ φ(‖(Lx)ᵢ‖), in the input's units. Automatic follows the noise.",
		Kind: param.Number, Default: param.Auto, Min: 1e-30, Max: 1e30, Advanced: true,
	}
	IterationsParam = param.Param{
		Name: "iters", Title: "Iterations", Help: "The most iterations to run.",
		Kind: param.Integer, Default: param.Auto, Min: 1, Max: 1e6, Advanced: true,
	}
	ToleranceParam = param.Param{
		Name: "tol", Title: "Tolerance", Help: "Stop once an iteration changes the picture by less than this fraction; 0 never stops early.",
		Kind: param.Number, Default: param.Auto, Min: 0, Max: 1, Advanced: true,
	}
)

// Params describes the settings that Choose reads.
func (d Defaults) Params() []param.Param {
	weight, tolerance := weightParam, ToleranceParam
	if weight.PerFrame, tolerance.PerFrame = d.PerFrame, d.PerFrame; d.PerFrame {
		weight.Help += " A list such as \"0.1;0.2\" gives one for each slice."
	}
	return []param.Param{
		{
			Name: "reg", Title: "Regularizer", Help: "What a plausible picture looks like.", Kind: param.Choice, Default: d.Penalty,
			Choices: param.Entries(Penalties),
		},
		algorithmParam(ADMM, Algorithms...),
		StrengthParam,
		{
			Name: "on", Title: "Applied to", Help: "What the regularizer looks at.", Kind: param.Choice, Default: param.Auto, Advanced: true,
			Choices: param.Entries(Transforms),
		},
		weight,
		IterationsParam,
		tolerance,
	}
}
