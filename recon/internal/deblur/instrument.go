package deblur

import (
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/counts"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
)

var psfPixelParam = param.Param{
	Name: "psf-pixel", Title: "Pixel size of the PSF", Kind: param.Number, Default: "0", Min: 0, Max: 1e9, Advanced: true,
	Help: "In nm, for a measured PSF that is to be resampled to the picture's pixels. It is taken from the PSF's file; 0 is the picture's own.",
}

var psfStepParam = param.Param{
	Name: "psf-step", Title: "Step of the PSF", Kind: param.Number, Default: "0", Min: 0, Max: 1e9, Advanced: true,
	Help: "The same from one of its planes to the next.",
}

// planesOf returns the axis of frames that runs through space, or the zero Axis.
func planesOf(d grid.Description) grid.Axis {
	if i := slices.IndexFunc(d.Frames, func(a grid.Axis) bool { return a.Meaning == grid.Space }); i >= 0 {
		return d.Frames[i]
	}
	return grid.Axis{}
}

// volumes returns the input as volumes: along its axis in space, or else along the only one that may be that.
func volumes(in task.Input) (counts.Stack, error) {
	stack, axes := counts.Stack{Grid: in.Data, Depth: 1, Stride: 1}, in.Description.Frames
	if len(axes) == 0 {
		axes = []grid.Axis{{Length: in.Data.Frames}}
	}
	said, stride := planesOf(in.Description).Length > 0, in.Data.Frames
	for _, a := range axes {
		stride /= a.Length
		if a.Meaning != grid.Space && (said || a.Length == 1 || a.Meaning != "" && a.Meaning != grid.Slice) {
			continue
		}
		if stack.Depth > 1 {
			return stack, &param.Error{Name: "axes", Reason: "the frames run along several axes: name one of them z, as in time,z,row,col"}
		}
		stack.Depth, stack.Stride = a.Length, stride
	}
	return stack, nil
}

// needsCounts reports whether the blur is one that only the deconvolution of counts knows.
func needsCounts(r task.Request) bool {
	name, _ := r.Values.Spec(psfParam.Name)
	file := r.Values.Grids[psfParam.Name]
	return file != nil && file.Frames > 1 || name == points || microscope(r) != ""
}

// instrumentPSF returns the blur, and the input as the volumes or pictures that it applies to.
func instrumentPSF(r task.Request, measured measurement) (blur *grid.Grid, stack counts.Stack, notes []string, err error) {
	pictures, kind := counts.Stack{Grid: r.Data, Depth: 1, Stride: 1}, microscope(r)
	name, _ := r.Values.Spec(psfParam.Name)
	step, hasStep := known(r, kind)["step"]
	switch file := r.Values.Grids[psfParam.Name]; {
	case kind != "":
		if stack = pictures; !hasStep || step > 0 {
			if stack, err = volumes(r.Input); err != nil {
				return nil, stack, nil, err
			}
		}
		optics, notes, err := opticsOf(r, kind, stack.Depth)
		if err != nil {
			return nil, stack, nil, err
		}
		blur, _ = task.Remember(r.Memo, [2]any{optics, stack.Depth}, func() (*grid.Grid, error) { return optics.PSF(stack.Depth - 1), nil })
		return blur, stack, notes, nil
	case name == points:
		return pointsPSF(r, measured)
	case file != nil && file.Frames > 1:
		return volumePSF(r, file)
	default:
		blur, err = givenPSF(r.Values)
		return blur, pictures, psf.Corrections(file), err
	}
}

func volumePSF(r task.Request, file *grid.Grid) (blur *grid.Grid, stack counts.Stack, notes []string, err error) {
	if stack, err = volumes(r.Input); err != nil {
		return nil, stack, nil, err
	}
	if stack.Depth == 1 {
		reason := fmt.Sprintf("the PSF is a stack of %d planes, and the input is no volume: give a PSF of one plane", file.Frames)
		return nil, stack, nil, &param.Error{Name: psfParam.Name, Reason: reason}
	}
	if blur, notes, err = psf.VolumeFromGrid(file); err != nil {
		return nil, stack, nil, &param.Error{Name: psfParam.Name, Reason: err.Error()}
	}
	blur, resampled, err := inPixelsOf(r, blur)
	if err != nil {
		return nil, stack, nil, err
	}
	const worthSaying = 0.02
	blur, lost := psf.Limited(blur, min(stack.Depth-1, psf.MaxPlanes), psf.MaxPixels)
	if notes = append(notes, resampled...); lost > worthSaying {
		notes = append(notes, fmt.Sprintf("The PSF was cut to %d × %d pixels in %d planes, which hold %.0f%% of its light.", blur.Cols, blur.Rows, blur.Frames, 100*(1-lost)))
	}
	return blur, stack, notes, nil
}

// pointsPSF measures the blur in the first volume, or in the first picture.
func pointsPSF(r task.Request, measured measurement) (blur *grid.Grid, stack counts.Stack, notes []string, err error) {
	if stack = (counts.Stack{Grid: r.Data, Depth: 1, Stride: 1}); planesOf(r.Description).Length > 1 {
		stack, err = volumes(r.Input)
	} else if axes := r.Description.Frames; r.Data.Frames > 1 && (len(axes) == 0 || axes[len(axes)-1].Meaning == "") {
		err = &param.Error{Name: "axes", Reason: "the frames may be a volume or separate pictures: say which, as z,row,col or time,row,col"}
	}
	if err != nil {
		return nil, stack, nil, err
	}
	found, err := task.Remember(r.Memo, [2]any{points, measured.white}, func() (psf.Points, error) {
		return psf.FromPoints(stack.Volume(0), measured.white, measured.line().Noise)
	})
	if err != nil {
		return nil, stack, nil, &param.Error{Name: psfParam.Name, Reason: err.Error()}
	}
	note := fmt.Sprintf("The PSF is the mean of %d points, which are %.1f × %.1f pixels wide", found.Count, found.Widths[2], found.Widths[1])
	if stack.Depth > 1 {
		note += fmt.Sprintf(" and %.1f planes deep", found.Widths[0])
	}
	return found.PSF, stack, []string{note + " at half their height."}, nil
}

// inPixelsOf resamples a measured PSF whose pixels or steps are known to differ from the input's.
func inPixelsOf(r task.Request, blur *grid.Grid) (_ *grid.Grid, notes []string, err error) {
	d, scales := r.Description, [3]float64{1, 1, 1}
	own := [3]float64{r.Values.Number(psfStepParam.Name), r.Values.Number(psfPixelParam.Name), r.Values.Number(psfPixelParam.Name)}
	for axis, spacing := range [3]float64{planesOf(d).Spacing, d.Rows.Spacing, d.Cols.Spacing} {
		const alike = 0.01
		what := [3]string{"steps", "", "pixels"}[axis]
		switch spacing *= nanometres; {
		case own[axis] == 0 || axis == 0 && blur.Frames == 1:
		case spacing == 0 && what != "":
			notes = append(notes, fmt.Sprintf("The PSF has %s of %.4g nm. The picture does not say its own, which were taken to be the same.", what, own[axis]))
		case spacing > 0 && math.Abs(own[axis]/spacing-1) > alike:
			if scales[axis] = own[axis] / spacing; what != "" {
				notes = append(notes, fmt.Sprintf("The PSF was resampled from %s of %.4g nm to the picture's %.4g nm.", what, own[axis], spacing))
			}
		}
	}
	if scales == [3]float64{1, 1, 1} {
		return blur, notes, nil
	}
	if blur, err = psf.Resampled(blur, scales); err != nil {
		return nil, nil, &param.Error{Name: psfParam.Name, Reason: err.Error()}
	}
	return blur, notes, nil
}

// withResampledPSF returns the request with a measured PSF of one plane in the input's pixels.
func withResampledPSF(r task.Request) (_ task.Request, notes []string, err error) {
	file := r.Values.Grids[psfParam.Name]
	if file == nil || file.Frames > 1 || r.Values.Number(psfPixelParam.Name) == 0 {
		return r, nil, nil
	}
	given, err := givenPSF(r.Values)
	if err != nil {
		return r, nil, err
	}
	blur, notes, err := inPixelsOf(r, given)
	if err != nil || blur == given {
		return r, notes, err
	}
	r.Values = withGrid(r.Values, psfParam.Name, blur)
	return r, append(psf.Corrections(file), notes...), nil
}

// planeByPlane returns a note if a volume was taken for separate pictures.
func planeByPlane(r task.Request, result *task.Result) []string {
	if name, _ := r.Values.Spec(psfParam.Name); planesOf(r.Description).Length < 2 || result.Grids[psfParam.Name].Frames > 1 || name == noBlur {
		return nil
	}
	return []string{"Each plane was taken by itself. To deconvolve the volume, choose widefield, confocal or points as the blur, or give a PSF with several planes."}
}

// inFocus returns the middle plane of the PSF that the settings alone describe, or nil.
func inFocus(r task.Request) *grid.Grid {
	if file := r.Values.Grids[psfParam.Name]; file != nil {
		if blur, _, err := psf.VolumeFromGrid(file); err == nil {
			return blur.Frame(blur.Frames / 2)
		}
	} else if kind := microscope(r); kind != "" {
		if optics, _, err := opticsOf(r, kind, 1); err == nil {
			return optics.PSF(0)
		}
	}
	return nil
}
