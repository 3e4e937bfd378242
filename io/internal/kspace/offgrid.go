package kspace

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/recon/grid"
)

// errMismatch is a trajectory that has another shape than its data.
var errMismatch = errors.New("the trajectory does not fit the k-space")

// readOffGrid returns k-space with a column for each readout.
func readOffGrid(set array.Set, r Request) (*raster.Picture, error) {
	t := r.Trajectory
	if r.Domain == Corner || r.Domain == Images {
		return nil, errors.New("data with a trajectory are k-space: leave out --domain")
	}
	others := slices.DeleteFunc(slices.Clone(set), func(a *array.Array) bool {
		return len(set) > 1 && r.Var == "" && (a.Name == t.name || a.Readouts == nil && t.match(a) == nil)
	})
	if len(others) == 0 {
		others = slices.DeleteFunc(slices.Clone(set), func(a *array.Array) bool { return a.Name == t.name })
	}
	a, err := others.Pick(r.Var, "", func(*array.Array) bool { return true })
	if err == nil {
		err = a.Check()
	}
	if err != nil {
		return nil, err
	}
	if a.Readouts != nil {
		return readScan(a, r)
	}
	axes, err := t.axesOf(a, r)
	if err != nil {
		return nil, err
	}
	p, err := a.Load(axes, nil)
	if err != nil {
		return nil, err
	}
	if t.name != "" {
		p.Note("The array %q was taken for the k-space, and %q for its trajectory.", a.Name, t.name)
	}
	size := a.Sizes(axes)
	p.Axes.Frames = a.Describe(axes).Frames
	s := readoutStack{p: p, points: t.points}
	if err := s.separate(size[array.Readout], r.Axes == nil); err != nil {
		return nil, err
	}
	return p, s.finish(r, cmp.Or(r.Matrix, matrixBeside(set)), false)
}

// match gives those axes of a that the trajectory has too their meaning, and leaves the others Unknown. It returns nil if some are missing.
// Of two axes of one length it takes the one that keeps the trajectory's order.
func (t *Trajectory) match(a *array.Array) []array.Axis {
	axes, long, from := slices.Repeat([]array.Axis{array.Frame}, len(a.Shape)), a.LongAxes(), 0
	for _, i := range long {
		axes[i] = array.Unknown
	}
	for start := range len(long) - len(t.lengths) + 1 {
		if slices.Equal(a.Long()[start:start+len(t.lengths)], t.lengths) {
			from = start
			break
		}
	}
	for j, n := range t.lengths {
		turned := slices.Concat(long[from:], long[:from])
		at := slices.IndexFunc(turned, func(i int) bool { return axes[i] == array.Unknown && a.Shape[i] == n })
		if at < 0 {
			return nil
		}
		if axes[turned[at]] = t.axes[j]; t.axes[j] == array.Frame {
			a.Nesting = []int{turned[at]}
		}
	}
	return axes
}

// axesOf returns the meaning of each axis of the k-space a. A row is a sample, and a column a readout.
func (t *Trajectory) axesOf(a *array.Array, r Request) (axes []array.Axis, err error) {
	mismatch := fmt.Errorf("%w: it is %s, and the k-space %s", errMismatch, t.shape, reading.Shape(a.Shape))
	if axes = t.match(a); axes == nil {
		return nil, mismatch
	}
	if r.Axes != nil {
		a.SetMeanings(r.Meanings)
		if axes, _, err = a.Decide(r.Axes); err != nil {
			return nil, err
		}
		size := a.Sizes(axes)
		if size[array.Row] != t.points.Rows || size[array.Col] != t.points.Cols || size[array.Frame]*size[array.Readout]%t.points.Frames != 0 {
			return nil, fmt.Errorf("%w, whose rows must be the samples and whose columns the readouts", mismatch)
		}
		return axes, nil
	}
	var open []int
	for i, meaning := range axes {
		switch {
		case meaning != array.Unknown:
		case !a.Complex && a.Shape[i] == 2 && (i == 0 || i == len(axes)-1) && !slices.Contains(axes, array.Part):
			axes[i] = array.Part
		case a.Axes != nil && a.Axes[i] == array.Channel:
			axes[i] = array.Channel
		default:
			axes[i], open = array.Frame, append(open, i)
		}
	}
	switch {
	case !a.Complex && !slices.Contains(axes, array.Part):
		return nil, fmt.Errorf("%w, which is not complex", mismatch)
	case t.points.Cols == 1 && slices.ContainsFunc(open, func(i int) bool { return a.Shape[i] > array.MaxCoils || a.Axes != nil && i == 2 }):
		return nil, mismatch // those are readouts, of which the trajectory has one
	case len(open) == 0 || slices.Contains(axes, array.Channel) || a.Axes != nil && !slices.Contains(a.Axes, array.Unknown) && open[0] >= 2:
		return axes, nil
	case len(open) == 1 && a.Shape[open[0]] <= array.MaxCoils:
		axes[open[0]] = array.Channel
		return axes, nil
	case len(open) == 1:
		return axes, nil
	}
	var choices [][]array.Axis
	for _, i := range open {
		choices = append(choices, slices.Clone(axes))
		choices[len(choices)-1][i] = array.Channel
	}
	return nil, a.AskAxes(choices...)
}

// finish keeps the slice that was asked for, and attaches the trajectory in the engine's units.
func (s *readoutStack) finish(r Request, matrix [2]int, fitted bool) error {
	p, k := s.p, s.p.Grid
	first, frames := 0, k.Frames
	if r.Slice != nil {
		if err := raster.CheckFrame(*r.Slice, k.Frames); err != nil {
			return err
		}
		first, frames = *r.Slice, 1
		keepSlice(p, first)
	}
	if s.points.Frames == 1 {
		frames = 1
	}
	points := grid.New(frames, 2, k.Rows, k.Cols)
	for frame := range frames {
		copy(points.Frame(frame).Re, s.points.Frame((first+frame)%s.points.Frames).Re)
	}
	p.Note("It has %d readouts of %d samples off the grid.", k.Cols, k.Rows)
	p.Arrays = map[string]*grid.Grid{TrajectoryName: points}
	if matrix = toCycles(p, points, matrix, fitted); matrix != [2]int{} {
		p.Arrays[MatrixName] = &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 2, Re: []float32{float32(matrix[0]), float32(matrix[1])}}
	}
	return nil
}
