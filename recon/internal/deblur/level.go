package deblur

import (
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/vec"
)

// noise returns the standard deviation of the noise in the shot's first plane: the median over a few patches.
// JPEG and demosaicking leave the finest grain clean, so that is raised to what lies where the blurred picture fades out.
func (s *shot) noise(psf *grid.Grid) float64 {
	const side, most = 256, 4 // patches along a side
	plan := periodogram.New(min(side, s.Rows), min(side, s.Cols))
	quiet := plan.Quiet(psf)
	down, across, frames := min(most, (s.Rows+side-1)/side), min(most, (s.Cols+side-1)/side), min(most, s.Frames)
	found := make([]float32, frames*down*across)
	powers := make([][]float32, len(found))
	vec.Parallel(len(found), vec.Func(func(_, i int) {
		corner := image.Pt(spread(i%across, across, s.Cols-plan.Cols), spread(i/across%down, down, s.Rows-plan.Rows))
		planes := make([]float32, s.Channels*plan.Rows*plan.Cols)
		seen := make([]float32, plan.Rows*plan.Cols)
		vec.Fill(seen, 1)
		s.read(planes, seen, spread(i/(down*across), frames, s.Frames-1), image.Rect(0, 0, plan.Cols, plan.Rows).Add(corner))
		powers[i] = plan.Power(planes[:len(seen)])
		found[i] = float32(periodogram.Noise(powers[i], quiet) / math.Sqrt(plan.Share(seen)))
	}))
	// Holes have no noise, so a patch counts only the pixels that were seen, and not at all if there are none.
	if found = slices.DeleteFunc(found, func(noise float32) bool { return !finite(noise) }); len(found) == 0 {
		return 0
	}
	for _, power := range powers[1:] {
		vec.Add(powers[0], 1, power)
	}
	return float64(vec.Quantile(found, 0.5)) * plan.Coarseness(powers[0], psf)
}

// spread returns the i-th of n positions from 0 to last.
func spread(i, n, last int) int { return i * last / max(n-1, 1) }

// level turns the noise into the weights that measured best.
func (s *shot) level(noise float64) menu.Level {
	noise = max(noise, 2e-4)
	relative, weight := noise/0.01, 0.8e-3
	if s.Channels == 3 {
		weight *= 1.4 // a group holds the colour differences too
	}
	return menu.Level{
		Scale: float64(s.scale), Weight: weight * math.Pow(relative, 1.4), Edge: 0.06,
		Noise: noise, Grain: 0.04 * math.Sqrt(relative),
	}
}
