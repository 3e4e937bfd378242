package deblur

import (
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/param"
)

// The models of how a blur varies.
const (
	oneKernel = "none"
	camera    = "camera"
	local     = "local"
)

var varyParam = param.Param{
	Name: "vary", Title: "Varies", Kind: param.Choice, Default: param.Auto, Advanced: true,
	Help: "How the blur that is found may differ over the picture. Automatic takes a turning camera where that fits better, and leaves a soft background alone.",
	Choices: []param.Entry{
		{Name: oneKernel, Title: "Not at all", Help: "One blur holds everywhere."},
		{Name: camera, Title: "Turning camera", Help: "The camera turned as it shook, so each corner has a blur of its own."},
		{Name: local, Title: "Depth or a moving subject", Help: "Some parts are out of focus or have moved. What is sharp stays as it is."},
	},
}

var varyParams = []param.Param{varyParam, maskParam, psfRowsParam, psfColumnsParam}

var outputs = []param.Entry{{Name: "psf", Title: "PSF", Help: "The blur that was undone. One that varies is a sheet of its kernels and their map."}}

// takesField returns the reason why the settings rule out a blur that varies, or nil.
func takesField(values param.Values) error {
	if values.Text[boundaryParam.Name] != unknown {
		return &param.Error{Name: boundaryParam.Name, Reason: "a blur that varies needs unknown borders"}
	}
	return nil
}

// under returns the shot as it is under a field, whose sharp parts say nothing of the noise or the light.
func (s *shot) under(f *field.Field) *shot {
	if part := f.BlurredPart(); min(part.Dx(), part.Dy()) >= blind.MinSide {
		return s.blurredIn(part)
	}
	return s
}

// radius returns how far the blur reaches, given the kernel that holds if it does not vary.
func (f finding) radius(kernel *grid.Grid) image.Point {
	if f.Field != nil {
		return f.Field.Radius()
	}
	return image.Pt(kernel.Cols/2, kernel.Rows/2)
}

// grids returns what a result tells of the blur, given that kernel.
func (f finding) grids(kernel *grid.Grid) map[string]*grid.Grid {
	if f.Field != nil {
		return map[string]*grid.Grid{"psf": f.Field.Sheet(), "kernels": f.Field.Overview()}
	}
	return map[string]*grid.Grid{"psf": kernel}
}

// unusedVaryingSettings names the settings that were given but do nothing with this blur.
func unusedVaryingSettings(values param.Values, f finding) (notes []string) {
	if model := values.Text[varyParam.Name]; f.PSF != nil && f.model == "" && (model == camera || model == local) {
		notes = append(notes, "The choice of how the blur varies was not used: it applies only when the blur is found.")
	}
	if f.Field != nil && values.Switch(refineParam.Name) {
		notes = append(notes, "The blur was not refined: that applies only to one that does not vary.")
	}
	if file := values.Grids[psfParam.Name]; mosaic(values) != image.Pt(1, 1) && (file == nil || field.IsSheet(file)) {
		notes = append(notes, "The rows and columns of PSFs were not used: they apply only to a file of measured PSFs.")
	}
	return notes
}
