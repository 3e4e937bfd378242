package field

import (
	"errors"
	"fmt"
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
)

// FromMosaic returns the field of a picture of this size, given its measured PSFs side by side in so many even cells.
// Its notes are those of psf.Corrections for the first cell that has any.
func FromMosaic(g *grid.Grid, size, cells image.Point) (f *Field, notes []string, err error) {
	if g.Frames > 1 || g.Im != nil {
		return nil, nil, errors.New("a grid of PSFs must be one real picture, not a stack or complex")
	}
	if g.Cols%cells.X != 0 || g.Rows%cells.Y != 0 {
		return nil, nil, fmt.Errorf("its %d rows and %d columns of pixels do not divide into %d rows and %d columns of PSFs", g.Rows, g.Cols, cells.Y, cells.X)
	}
	side, kernels := image.Pt(g.Cols/cells.X, g.Rows/cells.Y), make([]*grid.Grid, cells.X*cells.Y)
	for i := range kernels {
		cell := g.Crop(image.Rectangle{Max: side}.Add(image.Pt(i%cells.X*side.X, i/cells.X*side.Y)))
		if kernels[i], err = psf.FromGrid(cell); err != nil {
			return nil, nil, fmt.Errorf("in row %d, column %d: %w", i/cells.X+1, i%cells.X+1, err)
		}
		if notes == nil {
			notes = psf.Corrections(cell)
		}
	}
	return Lattice(size, cells, kernels), notes, nil
}
