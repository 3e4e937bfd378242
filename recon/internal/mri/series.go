package mri

import (
	"context"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// sampled is what differs between a slice on the grid and one off it.
type sampled interface {
	common() *slice
	prepare(ctx context.Context, keep bool) error
	choose(param.Values) *menu.Choice
	reconstruct(ctx context.Context, choice *menu.Choice, keep bool, trace func([]solve.TracePoint), progress func(done float64, x []float32)) (*grid.Grid, solve.Outcome, error)
	// mark sets the measured cells of k-space to 1.
	mark(mask *grid.Grid)
	describe(coils int) summary
}

func (s *slice) common() *slice { return s }

func (s *slice) choose(values param.Values) *menu.Choice { return defaults.Choose(values, s.level()) }

func (s *slice) mark(mask *grid.Grid) { copy(mask.Re, s.measured) }

// series is the input of a run: the size of its images, and the way to each slice.
type series struct {
	rows, cols int
	open       func(frame int, arena *vec.Arena) (sampled, error)
}

func newSeries(ctx context.Context, r task.Request) (*series, error) {
	grids, err := companions(r)
	if err != nil {
		return nil, err
	}
	if k := r.Data; !offGrid(r.Input) {
		f := newFourier(k.Rows, k.Cols)
		return &series{k.Rows, k.Cols, func(frame int, arena *vec.Arena) (sampled, error) { return newSliceOf(f, k, frame, grids, arena) }}, nil
	}
	g, err := plainGeometry(r.Input)
	if err != nil {
		return nil, err
	}
	g.survey(ctx, grids["maps"] == nil)
	return &series{g.height, g.width, func(frame int, arena *vec.Arena) (sampled, error) { return newOffGridSlice(g, frame, grids, arena) }}, nil
}

// framed returns the middle of planes that were solved with a margin, and others as they are.
func (s *series) framed(g *grid.Grid) *grid.Grid {
	if g == nil || g.Rows == s.rows && g.Cols == s.cols {
		return g
	}
	return g.Crop(around(middleOf(g), s.rows, s.cols))
}
