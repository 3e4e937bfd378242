package mri

import (
	"context"
	"errors"

	"resolvent/recon/grid"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// Pose returns the first slice of k as a problem without a prior, which starts at the zero-filled image.
// Magnitude turns that problem's X into a picture in k's units.
func Pose(ctx context.Context, k *grid.Grid) (p *solve.Problem, magnitude func(x []float32) *grid.Grid, err error) {
	s, err := newSliceOf(newFourier(k.Rows, k.Cols), k, 0, nil, &vec.Arena{})
	if err != nil {
		return nil, nil, err
	}
	if s.fraction == 0 {
		return nil, nil, errors.New("the slice is empty")
	}
	if err := s.prepare(ctx, false); err != nil {
		return nil, nil, err
	}
	s.start = nil
	return s.problem(), func(x []float32) *grid.Grid { return s.magnitudeOf(x, s.unit) }, nil
}
