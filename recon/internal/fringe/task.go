// Package fringe is the task of separating an interferogram into a scene and the fringes that multiply it.
package fringe

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// penalties are the smooth ones, which ASAP needs. The first is the paper's.
var penalties = []*penalty.Kind{
	penalty.Fair, penalty.Huber, penalty.Charbonnier, penalty.Power, penalty.Cauchy, penalty.Geman, penalty.Welsch, penalty.Tikhonov,
}

var across = param.Entry{Name: "across", Title: "Across the fringes", Help: "Differences between neighbours on the axis that crosses the fringes."}

var modelParam = param.Param{
	Name: "model", Title: "Model", Help: "What is asked of the fringes.", Kind: param.Choice, Default: "oriented", Advanced: true,
	Choices: []param.Entry{
		{Name: "oriented", Title: "Oriented", Help: "That they keep to their band and their direction, at any angle."},
		{
			Name: "paper", Title: "The ASAP paper's", Help: "That they keep to their band, and change little along the rows. It suits fringes along an axis.",
			Params: []param.Param{
				{
					Name: "mu", Title: "Weight μ", Help: "That of the fringes' differences along their length, as a factor on λ.",
					Kind: param.Number, Default: "10", Min: 0, Max: 1e6, Advanced: true,
				},
				{
					Name: "nu", Title: "Weight ν", Help: "That of the fringes' energy outside their band, as a factor on the data term's.",
					Kind: param.Number, Default: "1", Min: 1e-6, Max: 1e6, Advanced: true,
				},
			},
		},
	},
}

// Task is the catalogue's entry.
var Task = &task.Task{
	Entry: param.Entry{
		Name: "fringe", Title: "Remove fringes", Help: "Separate an interferogram into the scene and the fringes that multiply it.",
		Params: []param.Param{
			{
				Name: "band", Title: "Band", Kind: param.Interval, Default: param.Auto, Min: lowestBand, Max: 0.5, PerFrame: true,
				Help: "The fringes' lowest and highest frequency, as LOW:HIGH in cycles a pixel; 0:0 is none. Semicolons part one for each frame.",
			},
			{
				Name: "angle", Title: "Angle", Kind: param.Number, Default: param.Auto, Min: -90, Max: 90, PerFrame: true, Advanced: true,
				Help: "The way the fringes run, in degrees anticlockwise from the horizontal.",
			},
			{
				Name: "spread", Title: "Spread", Kind: param.Number, Default: param.Auto, Min: leastSpread, Max: 0.5, PerFrame: true, Advanced: true,
				Help: "How fast the fringes may change along their length, in cycles a pixel. Curved or uneven ones need more.",
			},
			{
				Name: "reg", Title: "Regularizer", Help: "What a plausible scene looks like.", Kind: param.Choice, Default: penalties[0].Name,
				Choices: param.Entries(penalties),
			},
			menu.ForBlocks(solve.Form{Proximal: true}, menu.ASAP, func(a *menu.Algorithm) []param.Param {
				if a == menu.ASAP {
					return []param.Param{menu.InertiaParam}
				}
				return []param.Param{menu.InertiaParam, menu.StepParam}
			}),
			{
				Name: "strength", Title: "Strength", Help: "A factor on the automatic weight: more takes more of the picture for fringes.",
				Kind: param.Number, Default: "1", Min: 0.01, Max: 100,
			},
			{
				Name: "on", Title: "Applied to", Help: "What the regularizer looks at.", Kind: param.Choice, Default: across.Name, Advanced: true,
				Choices: append([]param.Entry{across}, param.Entries(menu.Transforms)...),
			},
			modelParam,
			{
				Name: "weight", Title: "Weight λ", Help: "λ in ½‖x(1 + y) − w‖² + λ Σ φ(‖(Lx)ᵢ‖) + ½⟨y, My⟩, for a picture scaled to a mean of 1.",
				Kind: param.Number, Default: param.Auto, Min: 1e-9, Max: 1e3, Advanced: true,
			},
			menu.IterationsParam, menu.ToleranceParam,
		},
		Outputs: []param.Entry{{Name: "fringes", Title: "Fringes", Help: "The factor, from 0 to 2, by which they multiply the scene."}},
	},
	Accepts:   accepts,
	Claims:    claims,
	View:      func(in task.Input) (*grid.Grid, error) { return in.Data, nil },
	Run:       run,
	Simulator: simulator,
	Simulate:  simulate,
}

const (
	minSide   = 16
	maxPixels = 1 << 25 // a picture is solved whole
)

func accepts(in task.Input) error {
	w := in.Data
	switch {
	case w.Im != nil:
		return errors.New("the data are complex, and an interferogram is real")
	case min(w.Rows, w.Cols) < minSide || w.Rows*w.Cols > maxPixels:
		return fmt.Errorf("the picture is %d × %d pixels, and fringes are removed from %d a side to %d megapixels", w.Cols, w.Rows, minSide, maxPixels>>20)
	}
	if !vec.Finite(w.Re) {
		return errors.New("the picture holds NaN or infinity")
	}
	// Noise may take a dark pixel below zero, but not far.
	if low, high := slices.Min(w.Re), slices.Max(w.Re); low < -high/4 {
		return fmt.Errorf("the picture has negative values, down to %.3g, but fringes multiply an intensity: add back what was subtracted", low)
	}
	return nil
}

// claims looks only at grey pictures of an instrument's size, so that opening a photograph costs nothing.
func claims(in task.Input) bool {
	w := in.Data
	if in.Camera || w.Channels > 1 || w.Rows*w.Cols > 1<<21 || accepts(in) != nil {
		return false
	}
	_, e := newLogSpectrum(w.Frame(0), &vec.Arena{}).search(pattern{Angle: math.NaN()})
	return e.certain()
}
