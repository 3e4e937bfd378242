package menu

import (
	"slices"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
)

// Algorithm is a row of the one table of algorithms: a name, settings, and how those become typed options.
type Algorithm struct {
	param.Entry
	// Effort is how many iterations it takes for each of ADMM's.
	Effort float64
	// Synthesis says that its unknowns are Haar coefficients, and not the image.
	Synthesis bool
	New       func(param.Values, Tuning) solve.Algorithm

	blockHelp string // in place of Help, for a problem that is posed block by block
}

// Tuning is the options that come from the task and not from the user.
type Tuning struct {
	solve.ADMM
	Scale    float64 // what the data were divided by
	Refining bool    // there is a model to correct
}

// Algorithms is in the order in which they are offered.
var Algorithms = []*Algorithm{ADMM, CPALM, PALM, SPA, NAM, ASAP, BCVMFB, BCFB}

// The rows.
var (
	ADMM = &Algorithm{
		Entry: param.Entry{Name: "admm", Title: "ADMM", Help: "The quickest to a good picture."}, Effort: 1,
		New: func(_ param.Values, t Tuning) solve.Algorithm { return t.ADMM },
	}
	CPALM = &Algorithm{
		Entry: param.Entry{
			Name: "cpalm", Title: "CPALM", Help: "Alternates a well-scaled step on the picture with a shrinkage of its edges.",
			Params: []param.Param{metricParam, InertiaParam, couplingParam, dampingParam},
		},
		Effort: 5,
		New: func(v param.Values, _ Tuning) solve.Algorithm {
			return solve.CPALM{Inertia: inertia(v), Splitting: splitting(v), Scalar: v.Text[metricParam.Name] == "scalar"}
		},
	}
	PALM = &Algorithm{
		Entry: param.Entry{
			Name: "palm", Title: "PALM", Help: "The plain method that CPALM and BC-VMFB improve on.",
			Params: []param.Param{InertiaParam, couplingParam, dampingParam},
		},
		Effort: 8, blockHelp: "Gradient steps, with a length for each block.",
		New: func(v param.Values, _ Tuning) solve.Algorithm {
			return solve.PALM{Sweep: sweep(v), Splitting: splitting(v)}
		},
	}
	SPA = &Algorithm{
		Entry: param.Entry{
			Name: "spa", Title: "SPA", Help: "Small, safe steps that never raise the objective; it can correct the blur as it goes.",
			Params: []param.Param{dualStepsParam, DeltaParam, normParam},
		},
		Effort: 8,
		New: func(v param.Values, t Tuning) solve.Algorithm {
			norm := map[string]solve.Norm{"mean": solve.Mean, "rms": solve.RMS, "max": solve.Max}[v.Text[normParam.Name]]
			return solve.SPA{DualSteps: int(v.Number(dualStepsParam.Name)), Delta: float32(v.Number(DeltaParam.Name) / t.Scale), Norm: norm}
		},
	}
	NAM = &Algorithm{
		Entry: param.Entry{
			Name: "nam", Title: "NAM", Help: "SPA with runs of accelerated steps, which gets much further in the same time.",
			Params: []param.Param{innerParam, doublingParam, nestedParam, dualStepsParam},
		},
		Effort: 8,
		New: func(v param.Values, t Tuning) solve.Algorithm {
			// Each round forgets its momentum, which pays only if there is a model to correct in between.
			const long, short = 60, 10
			inner := int(v.NumberOr(innerParam.Name, long))
			if t.Refining && inner == long {
				inner = short
			}
			return solve.NAM{
				Inner: inner, Doubling: int(v.Number(doublingParam.Name)), Constant: v.Text[nestedParam.Name] == "vag",
				DualSteps: int(v.Number(dualStepsParam.Name)),
			}
		},
	}
	ASAP = &Algorithm{
		Entry: param.Entry{
			Name: "asap", Title: "ASAP", Help: "Fits the data exactly at each step; at its best with a smooth regularizer.",
			Params: []param.Param{InertiaParam, smoothingParam},
		},
		Effort: 3, blockHelp: "Fits the data exactly at each step.",
		New: func(v param.Values, _ Tuning) solve.Algorithm {
			return solve.ASAP{Inertia: inertia(v), Smoothing: float32(v.NumberOr(smoothingParam.Name, 0))}
		},
	}
	BCVMFB = &Algorithm{
		Entry: param.Entry{
			Name: "bcvmfb", Title: "BC-VMFB", Help: "Builds the picture from Haar coefficients, with a step length for each band.",
			Params: []param.Param{InertiaParam, bandsParam, StepParam, ShuffleParam},
		},
		Effort: 4, Synthesis: true, blockHelp: "Gradient steps, with a length for each unknown.", New: forwardBackward(solve.PerUnknown),
	}
	BCFB = &Algorithm{
		Entry:  param.Entry{Name: "bcfb", Title: "BC-FB", Help: "BC-VMFB with one step length for all bands.", Params: BCVMFB.Params},
		Effort: 4, Synthesis: true, blockHelp: "Gradient steps, with one length for all.", New: forwardBackward(solve.Uniform),
	}
)

// Fit returns nil if the algorithm can solve problems of this form, else the reason.
func (a *Algorithm) Fit(form solve.Form) error {
	return a.New(param.Values{}, Tuning{Scale: 1}).Fit(form)
}

// ForBlocks describes the choice among the algorithms that fit solve.Blocks of this form, the usual one first.
// Their settings are the task's to say, as they depend on how it makes its blocks.
func ForBlocks(form solve.Form, usual *Algorithm, params func(*Algorithm) []param.Param) param.Param {
	choice := algorithmParam(usual)
	for _, a := range Algorithms {
		if entry := (param.Entry{Name: a.Name, Title: a.Title, Help: a.blockHelp, Params: params(a)}); a == usual {
			choice.Choices = slices.Insert(choice.Choices, 0, entry)
		} else if a.Fit(form) == nil {
			choice.Choices = append(choice.Choices, entry)
		}
	}
	return choice
}

// Chosen returns the algorithm that the settings name.
func Chosen(values param.Values) *Algorithm { return param.Pick(Algorithms, values.Text["algo"], nil) }

func algorithmParam(usual *Algorithm, choices ...*Algorithm) param.Param {
	return param.Param{
		Name: "algo", Title: "Algorithm", Help: "How the problem is solved.", Kind: param.Choice, Default: usual.Name, Choices: param.Entries(choices),
	}
}

func inertia(v param.Values) solve.Inertia {
	return solve.Inertia(v.NumberOr(InertiaParam.Name, float64(solve.Nesterov)))
}

func splitting(v param.Values) solve.Splitting {
	return solve.Splitting{Coupling: float32(v.NumberOr(couplingParam.Name, 0)), Damping: float32(v.NumberOr(dampingParam.Name, 1))}
}

func sweep(v param.Values) solve.Sweep {
	s, step := solve.Sweep{Inertia: inertia(v), Shuffle: uint64(v.NumberOr(ShuffleParam.Name, 0))}, 1.0
	if s.Inertia == 0 {
		step = 1.9 // the BC-VMFB paper's
	}
	s.Step = float32(v.NumberOr(StepParam.Name, step))
	return s
}

func forwardBackward(scaling solve.Scaling) func(param.Values, Tuning) solve.Algorithm {
	return func(v param.Values, _ Tuning) solve.Algorithm {
		return solve.BCVMFB{Sweep: sweep(v), Scaling: scaling, Bands: int(v.Number(bandsParam.Name))}
	}
}
