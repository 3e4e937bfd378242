// Package mri is the task of reconstructing an image from undersampled k-space, on the grid or off it, from one coil or many.
package mri

import (
	"errors"
	"fmt"
	"math"

	"resolvent/internal/remedy"
	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var defaults = menu.Defaults{
	Penalty: "adaptive", Transform: linop.Haar, Iterations: 100, Span: 3, Rounds: 5, UsualWeight: 2e-3, PerFrame: true,
}

var taskParams = append(defaults.Params(),
	param.Param{Name: "maps", Title: "Coil maps", Help: "Sensitivities to use instead of those found by ESPIRiT.", Kind: param.Grid, Advanced: true},
	param.Param{Name: "mask", Title: "Mask", Help: "Which samples to use, instead of all that are not zero.", Kind: param.Grid, Advanced: true},
	param.Param{Name: "complex", Title: "Keep the phase", Help: "Give a complex image instead of its magnitude.", Kind: param.Switch, Default: "false", Advanced: true},
	param.Param{
		Name: "keep-samples", Title: "Keep measured samples", Kind: param.Switch, Default: "true", Advanced: true,
		Help: "Use the solution only where k-space was not measured. Without this, the result is the minimiser itself.",
	},
)

// Task is the catalogue's entry.
var Task = &task.Task{
	Entry: param.Entry{
		Name: "mri", Title: "MRI", Help: "Reconstruct undersampled k-space: Cartesian, radial or spiral. For research, not diagnosis.",
		Params: taskParams,
		Outputs: []param.Entry{
			{Name: "mask", Title: "Mask", Help: "The samples that were used."},
			{Name: "maps", Title: "Coil maps", Help: "The sensitivities, with a frame for each set of each slice."},
		},
	},
	Accepts:   accepts,
	Check:     func(values param.Values) error { return menu.Fit(values, true) },
	View:      zeroFilled,
	Run:       run,
	Simulator: simulator,
	Simulate:  simulate,
	Thin:      dropReadouts,
}

func accepts(in task.Input) error {
	k := in.Data
	if k.Im == nil {
		return &remedy.Error{
			Cause:   "the data are real, like a picture, and k-space is complex",
			Command: "if an axis holds its two parts, name that with --axes, as in coil,row,col,part",
		}
	}
	switch energy := vec.Dot(k.Re, k.Re) + vec.Dot(k.Im, k.Im); {
	case math.IsNaN(energy) || math.IsInf(energy, 0):
		return errors.New("the k-space holds NaN or infinity")
	case energy == 0:
		return errors.New("the k-space is all zeros")
	case offGrid(in):
		_, _, err := matrixOf(in)
		return err
	case min(k.Rows, k.Cols) < 2:
		return fmt.Errorf("k-space of %d × %d samples is a line, not a slice", k.Rows, k.Cols)
	}
	return nil
}

// zeroFilled returns the root sum of squares of the coils' images.
func zeroFilled(in task.Input) (*grid.Grid, error) {
	if offGrid(in) {
		return griddedView(in)
	}
	k := in.Data
	f, view := newFourier(k.Rows, k.Cols), grid.New(k.Frames, 1, k.Rows, k.Cols)
	arenas := make([]vec.Arena, vec.Workers)
	vec.Parallel(k.Frames, vec.Func(func(worker, frame int) {
		arena := &arenas[worker]
		defer arena.Scope()()
		slice, unit := normalised(k.Frame(frame), arena)
		rootSumOfSquares(view.Plane(frame, 0), f.images(f.spectra(slice, arena), arena), unit)
	}))
	return view, nil
}
