// Package dct filters a plane through the cosine transforms of overlapping patches.
package dct

import (
	"unsafe"

	"resolvent/recon/internal/vec"
)

// Side is the size of a patch.
const Side = 8

// Filter shrinks each coefficient of each patch by its Wiener gain, and averages the patches.
// It follows Yu and Sapiro's sliding DCT, with the variances and the patches' weights of BM3D's second stage.
type Filter struct {
	rows, cols, stride int
	pilot, noisy, sum  layer
	coverage           []float32 // in each row, the weights of the patches that start in that row
	weights            []float32 // of all the patches over one row
}

// A layer is a plane with more rows and columns, which wrap around, and one strip of it.
type layer struct {
	plane []float32
	strip []column
}

// NewFilter returns a filter for periodic planes of one size.
func NewFilter(rows, cols int, arena *vec.Arena) *Filter {
	stride := (cols + 2*(Side-1)) / Side * Side
	newLayer := func() layer {
		strip := unsafe.Slice((*column)(arena.Floats(stride*Side)), stride)
		return layer{arena.Floats((rows + Side - 1) * stride), strip}
	}
	return &Filter{rows, cols, stride, newLayer(), newLayer(), newLayer(), arena.Floats(rows * stride), arena.Floats(cols)}
}

// Apply sets dst to noisy without its noise, taking each coefficient's variance from pilot.
// One patch starts in every spacing pixels of each row, and phase moves that lattice. Dst may be either source.
// A spacing above Side/2 can leave a pixel uncovered, and so NaN, unless it divides the width.
func (f *Filter) Apply(dst, noisy, pilot []float32, variance float32, spacing, phase int) {
	if spacing < 1 {
		panic("dct: the spacing must be positive")
	}
	f.extend(f.pilot.plane, pilot)
	f.extend(f.noisy.plane, noisy)
	clear(f.sum.plane)
	for row := range f.rows {
		at, first, coverage := row*f.stride, (3*row+phase)%min(spacing, f.cols), vec.Part(f.coverage, row, f.stride)
		analyse(f.pilot.strip, f.pilot.plane[at:], f.stride)
		analyse(f.noisy.strip, f.noisy.plane[at:], f.stride)
		clear(f.sum.strip)
		clear(coverage)
		patches(f.sum.strip[first:f.cols+Side-1], f.noisy.strip[first:], f.pilot.strip[first:], coverage[first:], spacing, variance)
		synthesise(f.sum.plane[at:], f.sum.strip, f.stride)
		fold(coverage, f.cols)
	}
	fold(f.sum.plane, f.rows*f.stride)
	for row := range f.rows {
		above := func(n int) []float32 { return vec.Part(f.coverage, (row+Side*f.rows-n)%f.rows, f.stride) }
		clear(f.weights)
		for n := 0; n < Side; n += 2 {
			vec.Accumulate(f.weights, 1, above(n), 1, above(n+1))
		}
		sum := vec.Part(f.sum.plane, row, f.stride)
		fold(sum, f.cols)
		vec.Div(vec.Part(dst, row, f.cols), sum, f.weights)
	}
}

func (f *Filter) extend(dst, plane []float32) {
	for row := range f.rows + Side - 1 {
		line, source := vec.Part(dst, row, f.stride), vec.Part(plane, row%f.rows, f.cols)
		for len(line) > 0 {
			line = line[copy(line, source):]
		}
	}
}

// fold adds what lies beyond the first period of x to that period.
func fold(x []float32, period int) {
	for at := period; at < len(x); at += period {
		vec.Add(x[:min(period, len(x)-at)], 1, x[at:])
	}
}
