package menu

import "resolvent/recon/internal/param"

// The settings of the algorithms. Tasks with blocks of their own offer the exported ones.
var (
	InertiaParam = param.Param{
		Name: "inertia", Title: "Inertia", Kind: param.Number, Default: param.Auto, Min: 0, Max: 1, Advanced: true,
		Help: "How much of the last step is repeated. With 0, as in the papers, the objective never rises; 1, the automatic value, is Nesterov's schedule.",
	}
	StepParam = param.Param{
		Name: "step", Title: "Step γ", Kind: param.Number, Default: "1", Min: 0.01, Max: 1.99, Advanced: true,
		Help: "The step, in units of the metric. Above 1, turn inertia off.",
	}
	ShuffleParam = param.Param{
		Name: "shuffle", Title: "Shuffle", Kind: param.Integer, Default: "0", Min: 0, Max: 1e9, Advanced: true,
		Help: "0 takes the blocks in turn; any other number is the seed of a random order.",
	}
	DeltaParam = param.Param{
		Name: "delta", Title: "Bound δ", Kind: param.Number, Default: "0", Min: 0, Max: 1e30, Advanced: true,
		Help: "Above 0, the constraint ‖Lx‖ ≤ δ replaces the regularizer. It is in the input's units.",
	}
	normParam = param.Param{
		Name: "norm", Title: "Norm of the bound", Help: "What δ bounds, over all pixels.", Kind: param.Choice, Default: "mean", Advanced: true,
		Choices: []param.Entry{
			{Name: "mean", Title: "Mean", Help: "The 1-norm, divided by the number of groups."},
			{Name: "rms", Title: "Root mean square", Help: "The 2-norm, divided by the root of that number."},
			{Name: "max", Title: "Largest", Help: "The ∞-norm."},
		},
	}
	bandsParam = param.Param{
		Name: "block", Title: "Block size", Kind: param.Integer, Default: "5", Min: 1, Max: 10, Advanced: true,
		Help: "How many of the ten Haar bands are updated together.",
	}
	metricParam = param.Param{
		Name: "metric", Title: "Metric", Help: "How the step on the picture is scaled.", Kind: param.Choice, Default: "best", Advanced: true,
		Choices: []param.Entry{
			{Name: "best", Title: "Best", Help: "The closest that is cheap: frequency by frequency, for a blur."},
			{Name: "scalar", Title: "Scalar", Help: "One step length, as in the paper's experiments."},
		},
	}
	couplingParam = param.Param{
		Name: "coupling", Title: "Coupling τ", Kind: param.Number, Default: param.Auto, Min: 0, Max: 1e6, Advanced: true,
		Help: "How tightly the split variable follows the picture. 0, the automatic value, tightens it as the run goes.",
	}
	dampingParam = param.Param{
		Name: "damping", Title: "Damping β/τ", Kind: param.Number, Default: "1", Min: 1, Max: 1e6, Advanced: true,
		Help: "Above 1, the split variable takes only part of its step.",
	}
	smoothingParam = param.Param{
		Name: "smoothing", Title: "Smoothing α", Kind: param.Number, Default: param.Auto, Min: 0, Max: 100, Advanced: true,
		Help: "The radius over which a regularizer's sharp tip is rounded. 0, the automatic value, shrinks it as the run goes.",
	}
	dualStepsParam = param.Param{
		Name: "dual-steps", Title: "Dual steps", Kind: param.Integer, Default: "2", Min: 1, Max: 1000, Advanced: true,
		Help: "Steps of the fast dual method for each proximal map. Each map starts where the last one ended.",
	}
	innerParam = param.Param{
		Name: "inner", Title: "Inner steps s", Kind: param.Integer, Default: param.Auto, Min: 1, Max: 1e6, Advanced: true,
		Help: "Round k takes s + 2^⌊k/r⌋ − 1 steps on the picture. The automatic 60 becomes 10 while a blur is refined.",
	}
	doublingParam = param.Param{
		Name: "doubling", Title: "Doubling r", Kind: param.Integer, Default: "10", Min: 1, Max: 1e6, Advanced: true,
		Help: "The rounds after which the extra steps double.",
	}
	nestedParam = param.Param{
		Name: "nested", Title: "Inner method", Help: "How the inner steps are accelerated.", Kind: param.Choice, Default: "ag", Advanced: true,
		Choices: []param.Entry{
			{Name: "ag", Title: "AG", Help: "Nesterov's rising momentum."},
			{Name: "vag", Title: "V-AG", Help: "A constant momentum, from the regularizer's strong convexity."},
		},
	}
)
