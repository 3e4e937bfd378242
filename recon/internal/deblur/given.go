package deblur

import (
	"cmp"
	"context"
	"fmt"
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

var psfRowsParam = param.Param{
	Name: "psf-rows", Title: "Rows of PSFs", Kind: param.Integer, Default: "1", Min: 1, Max: field.MaxLattice, Advanced: true,
	Help: "The blur's file is a grid of PSFs with so many rows, each measured in its own part of the frame.",
}

var psfColumnsParam = param.Param{
	Name: "psf-columns", Title: "Columns of PSFs", Kind: param.Integer, Default: "1", Min: 1, Max: field.MaxLattice, Advanced: true,
	Help: "The columns of that grid.",
}

// mosaic returns how many PSFs the file is said to hold. A simulator has no such settings.
func mosaic(values param.Values) image.Point {
	return image.Pt(max(int(values.Number(psfColumnsParam.Name)), 1), max(int(values.Number(psfRowsParam.Name)), 1))
}

// isField reports whether the blur that is given varies.
func isField(values param.Values) bool {
	file := values.Grids[psfParam.Name]
	return file != nil && (field.IsSheet(file) || mosaic(values) != image.Pt(1, 1))
}

// readField returns that blur. A grid of measured PSFs is spread over a picture of this size.
func readField(values param.Values, size image.Point) (f *field.Field, notes []string, err error) {
	if file := values.Grids[psfParam.Name]; field.IsSheet(file) {
		f, err = field.FromSheet(file)
	} else {
		f, notes, err = field.FromMosaic(file, size, mosaic(values))
	}
	if err != nil {
		return nil, nil, &param.Error{Name: psfParam.Name, Reason: err.Error()}
	}
	return f, notes, nil
}

// givenField is findBlur for a blur that is given and varies.
func (s *shot) givenField(ctx context.Context, r task.Request) (finding, error) {
	given, notes, err := readField(r.Values, s.bounds().Size())
	if err = cmp.Or(err, takesField(r.Values)); err != nil {
		return finding{}, err
	}
	if given.Size != s.bounds().Size() {
		reason := fmt.Sprintf("it is the varying blur of a picture of %d × %d pixels, and this one has %d × %d", given.Size.X, given.Size.Y, s.Cols, s.Rows)
		return finding{}, &param.Error{Name: psfParam.Name, Reason: reason}
	}
	f := finding{Blur: blind.Varying(given), notes: notes}
	f.shot, err = s.under(given).inBestLight(ctx, r, f.Blur, r.Camera)
	return f, err
}

// typicalPSF is givenPSF, with one kernel to stand for a blur that varies.
func typicalPSF(values param.Values) (*grid.Grid, error) {
	if !isField(values) {
		return givenPSF(values)
	}
	f, _, err := readField(values, mosaic(values))
	if err != nil {
		return nil, err
	}
	return f.Typical(), nil
}
