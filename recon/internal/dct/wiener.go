// Package dct filters a plane through the cosine transforms of overlapping patches.
package dct

import (
	"resolvent/recon/internal/vec"
)

// Filter shrinks each coefficient of each patch by its Wiener gain, and averages the patches.
// It follows Yu and Sapiro's sliding DCT, with the variances and the patches' weights of BM3D's second stage.
type Filter struct {
	rows, cols                  int
	pilot, noisy, sum, coverage []float32 // with Side more rows and columns, which wrap around
}

// NewFilter returns a filter for periodic planes of one size.
func NewFilter(rows, cols int, arena *vec.Arena) *Filter {
	n := (rows + Side) * (cols + Side)
	return &Filter{rows, cols, arena.Floats(n), arena.Floats(n), arena.Floats(n), arena.Floats(n)}
}

// Apply sets dst to noisy without its noise, taking each coefficient's variance from pilot.
// One patch starts in every spacing pixels of each row, and phase moves that lattice. Dst may be either source.
func (f *Filter) Apply(dst, noisy, pilot []float32, variance float32, spacing, phase int) {
	f.extend(f.pilot, pilot)
	f.extend(f.noisy, noisy)
	clear(f.sum)
	clear(f.coverage)
	stride := f.cols + Side
	for row := range f.rows {
		first := (3*row + phase) % min(spacing, f.cols)
		at := row*stride + first
		patches(f.sum[at:], f.coverage[at:], f.noisy[at:], f.pilot[at:], stride, spacing, (f.cols-first+spacing-1)/spacing, variance)
	}
	f.fold(f.sum)
	f.fold(f.coverage)
	for row := range f.rows {
		vec.Div(vec.Part(dst, row, f.cols), f.sum[row*stride:], f.coverage[row*stride:])
	}
}

func (f *Filter) extend(dst, plane []float32) {
	for row := range f.rows + Side {
		line, source := vec.Part(dst, row, f.cols+Side), vec.Part(plane, row%f.rows, f.cols)
		for len(line) > 0 {
			line = line[copy(line, source):]
		}
	}
}

// fold is the adjoint of extend, in place.
func (f *Filter) fold(plane []float32) {
	stride := f.cols + Side
	for row := f.rows; row < f.rows+Side; row++ {
		vec.Add(vec.Part(plane, row%f.rows, stride), 1, vec.Part(plane, row, stride))
	}
	for row := range f.rows {
		line := vec.Part(plane, row, stride)
		for col := f.cols; col < stride; col++ {
			line[col%f.cols] += line[col]
		}
	}
}

// patches filters count patches, spacing apart along a row, and adds each to sum and its weight to coverage.
func patches(sum, coverage, noisy, pilot []float32, stride, spacing, count int, variance float32) {
	var guide, patch block
	for at := 0; at < count*spacing; at += spacing {
		analyse(&guide, pilot[at:], stride)
		analyse(&patch, noisy[at:], stride)
		mean := patch[0][0]
		guide[0][0] = 0
		energy := float32(1) // of the noise that is left; the mean keeps all of its own
		for i := range Side {
			for j, g := range guide[i] {
				gain := g * g / (g*g + variance)
				patch[i][j] *= gain
				energy += gain * gain
			}
		}
		patch[0][0] = mean
		weight := 1 / energy
		synthesise(sum[at:], stride, &patch, weight)
		for i := range Side {
			row := (*[Side]float32)(coverage[at+i*stride:])
			for j := range row {
				row[j] += weight
			}
		}
	}
}
