// Package phase is the task of recovering a real image v from the moduli z = |Hv| + noise.
package phase

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// Task is the catalogue's entry.
var Task = &task.Task{
	Entry: param.Entry{
		Name: "phase", Title: "Phase retrieval", Help: "Recover an image from diffraction patterns or paired projections whose phase is lost.",
		Params: []param.Param{
			{Name: "support", Title: "Support", Help: "A picture that is zero where the object is known to be absent.", Kind: param.Grid},
			{
				Name: "reg", Title: "Regularizer", Help: "What a plausible object looks like. Automatic is adaptive, or ℓ1 on Haar coefficients.",
				Kind: param.Choice, Default: param.Auto, Advanced: true, Choices: param.Entries(menu.Penalties),
			},
			menu.ForBlocks(solve.Form{}, menu.BCVMFB, options),
			menu.StrengthParam,
			{Name: "on", Title: "Applied to", Help: "What the regularizer looks at.", Kind: param.Choice, Default: param.Auto, Advanced: true, Choices: transforms()},
			{
				Name: "bounds", Title: "Bounds", Help: "The object's least and greatest value, as LOW:HIGH. Automatic only rules out negative ones.",
				Kind: param.Interval, Default: param.Auto, Min: -1e30, Max: 1e30, Advanced: true,
			},
			numberParam("weight", "Weight λ", "That of the regularizer, which is the paper's ϑd, in the input's units. Automatic follows the noise.", 0),
			numberParam("hold", "Weight ϑa", "That of the squared distances from the mean: of the Haar averages, else of the pixels. Automatic is 0 for the pixels.", 0),
			numberParam("mean", "Mean ω", "The object's usual value within its support.", -1e30),
			numberParam("smoothing", "Smoothing δ", "The radius over which the modulus is rounded at zero, in the input's units.", 1e-30),
			menu.IterationsParam, menu.ToleranceParam,
		},
	},
	Accepts: func(in task.Input) error {
		_, err := read(in, nil)
		return err
	},
	Claims: func(in task.Input) bool {
		return in.Data.Im == nil && in.Arrays["size"] != nil && len(in.Arrays["size"].Re) <= 2
	},
	View:      view,
	Run:       run,
	Simulator: simulator,
	Simulate:  simulate,
}

func numberParam(name, title, help string, least float64) param.Param {
	return param.Param{Name: name, Title: title, Help: help, Kind: param.Number, Default: param.Auto, Min: least, Max: 1e30, Advanced: true}
}

// view gives the measurements the phases of a uniform object, and projects them back.
func view(in task.Input) (*grid.Grid, error) {
	s, err := read(in, nil)
	if err != nil {
		return nil, err
	}
	h, v := s.geometry(), s.blank()
	field := make([]float32, h.Len())
	h.Forward(field, s.support)
	s.imposeModuli(field, field)
	h.Adjoint(v.Re, field)
	vec.Mul(v.Re, v.Re, s.support)
	vec.Scale(v.Re, float32(1/math.Sqrt(vec.Dot(v.Re, v.Re)+1e-30)), v.Re)
	vec.Scale(v.Re, s.unit*s.fit(h, v.Re), v.Re)
	return v, nil
}
