package counts

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/vec"
)

// Coarseness returns how many times the noise that matters under a PSF exceeds the finest grain, which MeasureTransfer sees.
// That is 1 for a detector's own values. Aligning, stacking and demosaicking smooth the finest grain away.
func Coarseness(g, psf *grid.Grid, t Transfer) float64 {
	const side, patches, slack = 128, 5, 1.35
	rows, cols := min(side, g.Rows), min(side, g.Cols)
	if min(rows, cols) < side/2 || psf.Rows > rows || psf.Cols > cols {
		return 1
	}
	plan, focus := periodogram.New(rows, cols), psf.Frame(psf.Frames/2)
	inFocus := grid.New(1, 1, psf.Rows, psf.Cols)
	var sum float32
	for _, value := range focus.Re {
		sum += value
	}
	if !(sum > 0) {
		return 1
	}
	vec.Scale(inFocus.Re, 1/sum, focus.Re)

	var found []float32
	patch, quiet, total := make([]float32, rows*cols), plan.Quiet(inFocus), make([]float32, len(plan.Down))
	for i := range patches {
		along := func(room int) int { return room * (2*i + 1) / (2 * patches) }
		corner := g.Plane(along(g.Frames), 0)[along(g.Rows-rows)*g.Cols+along(g.Cols-cols):]
		for y := range rows {
			vec.Affine(vec.Part(patch, y, cols), float32(4/t.Gain), corner[y*g.Cols:], float32(1.5-4*t.Zero/t.Gain))
		}
		if !vec.Finite(patch) {
			continue
		}
		vec.AtLeast(patch, patch, 0)
		vec.Sqrt(patch, patch) // Anscombe's transform, after which the noise has a deviation of 1
		power := plan.Power(patch)
		vec.Add(total, 1, power)
		found = append(found, float32(periodogram.Noise(power, quiet)))
	}
	if len(found) == 0 {
		return 1
	}
	if factor := float64(vec.Quantile(found, 0.5)) * plan.Coarseness(total, inFocus); factor > slack && !math.IsInf(factor, 0) {
		return factor
	}
	return 1
}
