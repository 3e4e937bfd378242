package mri

import (
	"fmt"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// maskPlane returns the user's mask for one slice of k, or nil. A mask of one row or column is repeated.
func maskPlane(mask, k *grid.Grid, frame int) ([]float32, error) {
	if mask == nil {
		return nil, nil
	}
	rows, cols := mask.Rows, mask.Cols
	if min(rows, cols) == 1 && rows != k.Rows && cols != k.Cols { // a list of lines has no direction of its own
		rows, cols = cols, rows
	}
	fits := func(n, want int) bool { return n == want || n == 1 }
	if !fits(rows, k.Rows) || !fits(cols, k.Cols) || !fits(mask.Frames, k.Frames) {
		return nil, &param.Error{Name: "mask", Reason: fmt.Sprintf("it is %d × %d in %d slices, and the k-space is %d × %d in %d",
			mask.Rows, mask.Cols, mask.Frames, k.Rows, k.Cols, k.Frames)}
	}
	plane, source := make([]float32, k.Rows*k.Cols), mask.Plane(frame%mask.Frames, 0)
	if !vec.Finite(source) {
		return nil, &param.Error{Name: "mask", Reason: "it holds NaN or infinity: mark what was not measured by zero"}
	}
	for i := range plane {
		if source[i/k.Cols%rows*cols+i%k.Cols%cols] != 0 {
			plane[i] = 1
		}
	}
	if vec.Dot(plane, plane) == 0 {
		return nil, &param.Error{Name: "mask", Reason: "it is all zeros"}
	}
	return plane, nil
}

// centreMask shifts a mask that has its centre in the corner, which shows in the energy of k that it would lose.
func centreMask(mask []float32, k *grid.Grid) (moved bool) {
	if mask == nil {
		return false
	}
	shifted, energy := make([]float32, len(mask)), make([]float32, len(mask))
	for i, m := range mask {
		shifted[(i/k.Cols+k.Rows/2)%k.Rows*k.Cols+(i%k.Cols+k.Cols/2)%k.Cols] = m
	}
	rootSumOfSquares(energy, k, 1)
	all := vec.Dot(energy, energy)
	vec.Mul(energy, energy, energy)
	lost, lostShifted := 1-vec.Dot(energy, mask)/all, 1-vec.Dot(energy, shifted)/all
	const noticeable, better = 0.05, 4 // a share of the energy, and how many times less the shifted mask must lose
	if moved = lost > noticeable && lostShifted < lost/better; moved {
		copy(mask, shifted)
	}
	return moved
}
