package cfl

import (
	"errors"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/recon/grid"
)

// BART's dimensions, counted from 0. The first three are of space.
const (
	coilDim  = 3
	mapsDim  = 4
	echoDim  = 5
	timeDim  = 10
	sliceDim = 13
	dimCount = 16
)

// Maps is the meaning of an axis of sets of coil maps.
const Maps grid.Meaning = "maps"

var meanings = map[int]grid.Meaning{mapsDim: Maps, echoDim: grid.Echo, timeDim: grid.Time, timeDim + 1: grid.Time, sliceDim: grid.Slice}

// describe gives a its axes and labels. The image is in the dimensions of space that are longer than 1; three may be a volume or slices.
// It leaves all open if the coils are too many to be that: BART's Python interface writes an array in whatever order it has.
func describe(a *array.Array) {
	shape := a.Shape
	if len(shape) > coilDim && shape[coilDim] > max(32, 2*slices.Sorted(slices.Values(shape[:coilDim]))[1]) {
		return
	}
	a.Axes = slices.Repeat([]array.Axis{array.Frame}, len(shape))
	switch 1 {
	case shape[2]:
		a.Axes[0], a.Axes[1] = array.Row, array.Col
	case shape[0]:
		a.Axes[1], a.Axes[2] = array.Row, array.Col
	case shape[1]:
		a.Axes[0], a.Axes[2] = array.Row, array.Col
	default:
		a.Axes[0], a.Axes[1], a.Axes[2] = array.Unknown, array.Unknown, array.Unknown
	}
	if len(shape) > coilDim {
		a.Axes[coilDim] = array.Channel
	}
	for dim := range shape {
		a.Labels = append(a.Labels, grid.Axis{Meaning: meanings[dim], Dimension: dim + 1})
	}
	a.Nesting = []int{mapsDim}
}

// Align has a read in the manner of the grid that d describes, if a has the dimensions that such a grid is written with.
func Align(a *array.Array, d grid.Description) {
	length := func(dim int) int {
		if dim < len(a.Shape) {
			return a.Shape[dim]
		}
		return 1
	}
	dims, err := place(d)
	if err != nil || a.Axes == nil || length(dims.rows) != d.Rows.Length || length(dims.cols) != d.Cols.Length ||
		max(dims.rows, dims.cols) >= len(a.Shape) {
		return
	}
	a.Axes = slices.Repeat([]array.Axis{array.Frame}, len(a.Shape))
	if a.Axes[dims.rows], a.Axes[dims.cols] = array.Row, array.Col; dims.channels < len(a.Shape) {
		a.Axes[dims.channels] = array.Channel
	}
	a.Nesting = slices.Concat(dims.frames, []int{mapsDim})
}

// placement is the dimension of each axis of a grid.
type placement struct {
	rows, cols, channels int
	frames               []int
}

// place keeps the dimensions that d has from a BART file, and gives its other axes those that BART has for their meaning.
func place(d grid.Description) (p placement, err error) {
	var taken [dimCount]bool
	take := func(dims ...int) int {
		for _, dim := range dims {
			if dim >= 0 && dim < dimCount && !taken[dim] {
				taken[dim] = true
				return dim
			}
		}
		err = errors.New("it has more axes than BART has dimensions for")
		return 0
	}
	p.rows, p.cols, p.channels = take(d.Rows.Dimension-1, 0), take(d.Cols.Dimension-1, 1, 0), take(d.Channels.Dimension-1, coilDim, 2, 1)
	usual := map[grid.Meaning][]int{Maps: {mapsDim}, grid.Echo: {echoDim}, grid.Time: {timeDim, timeDim + 1}, grid.Slice: {sliceDim}, grid.Space: {sliceDim}, "": {sliceDim}}
	p.frames = make([]int, len(d.Frames))
	for i, axis := range slices.Backward(d.Frames) {
		p.frames[i] = take(slices.Concat([]int{axis.Dimension - 1}, usual[axis.Meaning], []int{15, 6, 7, 8, 9, 12, 11, 10})...)
	}
	return p, err
}

// layout returns the length of each dimension, and how far a step along it goes in g.
func layout(g *grid.Grid, d grid.Description) (lengths, strides []int, err error) {
	if len(d.Frames) == 1 && d.Frames[0].Meaning == "" && d.Frames[0].Dimension == 0 && g.Frames == 2 && g.Channels > 1 {
		d.Frames = []grid.Axis{{Meaning: Maps, Length: 2}}
	}
	p, err := place(d)
	lengths, strides = slices.Repeat([]int{1}, dimCount), make([]int, dimCount)
	stride := 1
	add := func(dim, length int) { lengths[dim], strides[dim], stride = length, stride, stride*length }
	add(p.cols, g.Cols)
	add(p.rows, g.Rows)
	add(p.channels, g.Channels)
	for i, axis := range slices.Backward(d.Frames) {
		add(p.frames[i], axis.Length)
	}
	for len(lengths) > mapsDim+1 && lengths[len(lengths)-1] == 1 {
		lengths = lengths[:len(lengths)-1]
	}
	return lengths, strides, err
}
