// Package array turns a stored array of any shape, order and type into a grid.
package array

import (
	"io"
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// Array is a block of numbers that is still in its file. The format has checked that all of it is there.
type Array struct {
	Data    io.ReaderAt
	Shape   []int
	Fortran bool // the first axis runs fastest, not the last
	Number  raster.Number
	Complex bool // each value is two numbers

	Axes    []Axis // what the format says the axes mean, if it does
	Unclear string // why the axes must not be guessed, if so
}

// Load reads the array, or one frame of it. Named, if not nil, overrides the meaning of the axes.
func (a *Array) Load(named []Axis, slice *int) (*raster.Picture, error) {
	if slices.Contains(a.Shape, 0) {
		return nil, raster.CheckSize(a.Shape...)
	}
	axes, note, err := a.decide(named)
	if err != nil {
		return nil, err
	}
	size, steps := a.layout(axes)
	first := 0
	if slice != nil {
		if err := raster.CheckFrame(*slice, size[Frame]); err != nil {
			return nil, err
		}
		first, size[Frame] = *slice*size[Channel]*size[Row]*size[Col], 1
	}
	if err := raster.CheckSize(size[Frame], size[Channel], size[Row], size[Col], a.parts()); err != nil {
		return nil, err
	}
	p := raster.New(size[Frame], size[Channel], size[Row], size[Col], a.Number.Depth(), false)
	if a.Complex {
		p.Grid.Im = make([]float32, len(p.Grid.Re))
	}
	if note != "" {
		p.Notes = []string{note}
	}
	return p, a.scatter(p.Grid, steps, first)
}

// ValueSize returns the bytes that one value takes.
func (a *Array) ValueSize() int { return a.parts() * a.Number.Size }

func (a *Array) parts() int {
	if a.Complex {
		return 2
	}
	return 1
}

// step is a stored axis: its length, and how far one move along it goes in the grid.
type step struct{ length, stride int }

// layout returns the grid's size along each Axis, and the stored axes from the fastest to the slowest.
func (a *Array) layout(axes []Axis) (size [4]int, steps []step) {
	steps = make([]step, len(axes))
	axes = slices.Clone(axes)
	for i, n := range a.Shape {
		steps[i].length = n
	}
	if !a.Fortran {
		slices.Reverse(steps)
		slices.Reverse(axes)
	}
	size = [4]int{1, 1, 1, 1}
	stride := 1
	for axis := Col; axis >= Frame; axis-- {
		for i := range steps {
			if axes[i] == axis {
				steps[i].stride = stride
				stride *= steps[i].length
				size[axis] *= steps[i].length
			}
		}
	}
	return size, steps
}

// scatter reads the array in runs and puts each value in its place. The grid begins at the place first.
func (a *Array) scatter(g *grid.Grid, steps []step, first int) error {
	const runLength = 1 << 12 // at least, so that short axes do not mean short reads
	within, total := []int{0}, 1
	for _, s := range steps {
		total *= s.length
	}
	for ; len(steps) > 0 && len(within) < runLength; steps = steps[1:] {
		within = extend(within, steps[0])
	}
	raw, values := make([]byte, len(within)*a.ValueSize()), make([]float32, len(within))
	for run := range total / len(within) {
		start := place(run, steps) - first
		if start >= len(g.Re) || start+within[len(within)-1] < 0 {
			continue // all of it is in other frames
		}
		if _, err := a.Data.ReadAt(raw, int64(run)*int64(len(raw))); err != nil {
			return err
		}
		for part, dst := range [][]float32{g.Re, g.Im}[:a.parts()] {
			if !a.Number.Decode(values, raw[part*a.Number.Size:], a.parts()) {
				return raster.ErrRange
			}
			for i, v := range values {
				if at := start + within[i]; at >= 0 && at < len(dst) {
					dst[at] = v
				}
			}
		}
	}
	return nil
}

// extend repeats places along one more axis.
func extend(places []int, s step) []int {
	all := make([]int, 0, len(places)*s.length)
	for i := range s.length {
		for _, at := range places {
			all = append(all, at+i*s.stride)
		}
	}
	return all
}

// place returns where the index-th stored item belongs.
func place(index int, steps []step) (at int) {
	for _, s := range steps {
		at += index % s.length * s.stride
		index /= s.length
	}
	return at
}
