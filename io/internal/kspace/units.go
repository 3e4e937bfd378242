package kspace

import (
	"math"
	"math/cmplx"
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/scan"
	"resolvent/recon/grid"
)

const (
	// overshoot is how far a measured trajectory may pass the edge that it was designed for.
	overshoot = 1.05
	// In cycles per field of view, a trajectory reaches at least so far, and a step along a readout is at most so long.
	leastReach, longestStep = 4, 2.1
)

// reach returns the largest frequency down or across.
func reach(points *grid.Grid) (most float64) {
	for frame := range points.Frames {
		for c := range 2 {
			most = max(most, float64(slices.Max(points.Plane(frame, c))), -float64(slices.Min(points.Plane(frame, c))))
		}
	}
	return most
}

// usualStep returns the length of a step along a readout at full speed. The few that are longer are jumps to the next readout.
func usualStep(points *grid.Grid) float64 {
	var lengths []float64
	for _, step := range steps(points) {
		lengths = append(lengths, cmplx.Abs(step))
	}
	if slices.Sort(lengths); lengths == nil {
		return 0
	}
	return lengths[len(lengths)*9/10]
}

// spiralPitch returns the mean distance between the turns of all spirals within half of their reach. It is infinite for spokes.
func spiralPitch(points *grid.Grid, reach float64) float64 {
	var angle float64
	down, across := points.Plane(0, 0), points.Plane(0, 1)
	for i, step := range steps(points) {
		k := complex(float64(down[i]), float64(across[i]))
		if radius := cmplx.Abs(k); radius < reach/2 && radius > 2*cmplx.Abs(step) {
			angle += math.Abs(cmplx.Phase((k + step) / k))
		}
	}
	return reach / 2 / (angle / (2 * math.Pi))
}

// toCycles scales the points to cycles per field of view, and returns the matrix, which stays zero if their reach is to give it.
// If fitted is set, the matrix is known to have the trajectory's resolution.
func toCycles(p *raster.Picture, points *grid.Grid, matrix [2]int, fitted bool) [2]int {
	most, step := reach(points), usualStep(points)
	edge, units := most, "units of its own, and to reach the edge of k-space"
	switch {
	case !(step > 0): // the engine says what is wrong with it
		return matrix
	case most >= leastReach && step <= longestStep && !(fitted && most > overshoot*float64(max(matrix[0], matrix[1]))/2):
		p.Note("The trajectory was taken to be in cycles per field of view.")
		return matrix
	case most <= 0.5*overshoot && most > 0.25:
		edge, units = 0.5, "cycles per pixel, from −0.5 to 0.5"
	case most <= math.Pi*overshoot && most > math.Pi/2:
		edge, units = math.Pi, "radians per pixel, from −π to π"
	}
	if p.Note("The trajectory was taken to be in %s.", units); matrix == [2]int{} {
		side := 2 * int(min(edge/min(step, spiralPitch(points, most))+0.75, scan.MaxSide))
		matrix = [2]int{side, side}
		p.Note("A matrix of %d × %[1]d gives the largest field of view that the spacing of the samples allows.", side)
	}
	for frame := range points.Frames {
		for c, side := range matrix {
			plane := points.Plane(frame, c)
			for i := range plane {
				plane[i] *= float32(float64(side) / 2 / edge)
			}
		}
	}
	return matrix
}
