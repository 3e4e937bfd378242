// Package deblur is the task of undoing a convolution in a photograph.
package deblur

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
)

var defaults = menu.Defaults{Penalty: "adaptive", Transform: linop.Curvature, Iterations: 20, Rounds: 2, UsualWeight: 1e-3}

// Lamps gather their light slowly. A lower ρ, which a higher usual weight gives, lengthens their steps.
var photonDefaults = menu.Defaults{Penalty: defaults.Penalty, Transform: defaults.Transform, Iterations: 40, Rounds: 2, UsualWeight: 4e-3}

// The blurs that are no family.
const (
	shake  = "shake"
	noBlur = "none"
)

var amountParam = param.Param{
	Name: "amount", Title: "Amount", Kind: param.Number, Default: param.Auto, Min: 0, Max: 1,
	Help: "How far to go from the input towards the restored picture. Automatic is 1, or less where the blur that was found is unsure.",
}

var psfParam = param.Param{
	Name: "psf", Title: "Blur", Help: "What a point of light has become.", Kind: param.Spec, Default: param.Auto,
	Choices: append([]param.Entry{{Name: param.Auto, Title: "Automatic", Help: "Find the blur from the picture itself."}}, append(param.Entries(psf.Families),
		param.Entry{Name: shake, Title: "Camera shake", Help: "Find the trail of a shaken camera, whatever its shape."},
		param.Entry{Name: noBlur, Title: "None", Help: "Leave the picture as it is."},
	)...),
}

var refineParam = param.Param{
	Name: "refine", Title: "Refine", Help: "Take the blur given as a guess, and let the picture correct it.", Kind: param.Switch, Default: "false",
}

var regionParam = param.Param{
	Name: "region", Title: "Judge the blur in", Help: "The part of the picture whose blur is to be undone, where that differs from the rest.",
	Kind: param.Region, Default: param.Auto,
}

// The kinds of border.
const (
	unknown  = "unknown"
	periodic = "periodic"
	reflect  = "reflect"
)

var boundaryParam = param.Param{
	Name: "boundary", Title: "Borders", Help: "What lies beyond the picture's edge.", Kind: param.Choice, Default: unknown, Advanced: true,
	Choices: []param.Entry{
		{Name: unknown, Title: "Unknown", Help: "The scene goes on, as in any photograph."},
		{Name: periodic, Title: "Periodic", Help: "The picture repeats, as in a simulation by Fourier transform."},
		{Name: reflect, Title: "Reflected", Help: "The picture is mirrored at its edges."},
	},
}

var lightParam = param.Param{
	Name: "light", Title: "Light", Help: "Where the blur happened. Automatic is linear for a camera's file, and else what fits the picture.",
	Kind: param.Choice, Default: param.Auto, Advanced: true,
	Choices: []param.Entry{
		{Name: "linear", Title: "Linear", Help: "In the light itself, before it was encoded by the colour profile's curve, or sRGB's."},
		{Name: "stored", Title: "As stored", Help: "In the file's own values."},
	},
}

// The noise models.
const (
	gaussian = "gaussian"
	photons  = "photons"
)

var noiseParam = param.Param{
	Name: "noise", Title: "Noise", Kind: param.Choice, Default: param.Auto, Advanced: true,
	Help: "Automatic counts photons in a dark picture with bright lights, unless a weight is given.",
	Choices: []param.Entry{
		{Name: gaussian, Title: "Even", Help: "The same noise everywhere. It is the quickest, and suits daylight."},
		{Name: photons, Title: "Counted photons", Help: "More noise where there is more light: for the night, and lamps.", Params: []param.Param{gainParam, readNoiseParam}},
	},
}

var gainParam = param.Param{
	Name: "gain", Title: "Gain", Help: "The light of one photon, in the input's units.",
	Kind: param.Number, Default: param.Auto, Min: 1e-30, Max: 1e30, Advanced: true,
}

var readNoiseParam = param.Param{
	Name: "read-noise", Title: "Read noise", Help: "The standard deviation of the noise in the dark, in the input's units.",
	Kind: param.Number, Default: param.Auto, Min: 0, Max: 1e30, Advanced: true,
}

var whiteParam = param.Param{
	Name: "white", Title: "White", Help: "The value at which the picture is clipped, where 1 is the top of an 8- or 16-bit file. 0 is none.",
	Kind: param.Number, Default: param.Auto, Min: 0, Max: 1e30, Advanced: true,
}

var keepOutliersParam = param.Param{
	Name: "keep-outliers", Title: "Keep outliers", Help: "Believe every pixel, even one that is too sharp to have come through the lens.",
	Kind: param.Switch, Default: "false", Advanced: true,
}

var psfErrorParam = param.Param{
	Name: "psf-error", Title: "Error of the blur", Kind: param.Number, Default: param.Auto, Min: 0, Max: 1, Advanced: true,
	Help: "How much of the PSF's fine structure is wrong. More smooths more, and trusts steep edges less. Automatic is 0 for a PSF that is given.",
}

// Task is the catalogue's entry.
var Task = &task.Task{
	Entry: param.Entry{
		Name: "deblur", Title: "Deblur", Help: "Sharpen a photograph that is out of focus, soft or shaken.",
		Params: slices.Concat([]param.Param{psfParam, refineParam, regionParam, amountParam}, varyParams, defaults.Params(), jointParams, []param.Param{
			psfErrorParam, boundaryParam, lightParam, noiseParam, whiteParam, keepOutliersParam,
		}),
		Outputs: outputs,
	},
	Accepts: accepts,
	View:    func(in task.Input) (*grid.Grid, error) { return in.Data, nil },
	Illustrate: func(name string, values param.Values) (*grid.Grid, error) {
		if name != psfParam.Name {
			return nil, nil
		}
		return typicalPSF(values)
	},
	Run:       run,
	Simulator: simulator,
	Simulate:  simulate,
}

const maxChannels = 16

func accepts(in task.Input) error {
	switch {
	case in.Data.Im != nil:
		return errors.New("the data are complex, like k-space, and only a real picture can be deblurred")
	case in.Data.Channels > maxChannels:
		return fmt.Errorf("the picture has %d channels, and the limit is %d", in.Data.Channels, maxChannels)
	case !slices.ContainsFunc(in.Data.Re, finite):
		return errors.New("every pixel is NaN or infinite")
	}
	return nil
}

func run(ctx context.Context, r task.Request) (*task.Result, error) {
	return runTiled(ctx, r, wholeSide)
}
