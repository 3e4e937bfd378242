package psf

import (
	"math"
	"slices"

	"resolvent/recon/grid"
)

// background returns the level and the noise of what a point was measured on, if k's border shows an even one.
// A clean PSF has a border of zeros, or of its own tail, which slopes.
func background(k *grid.Grid) (level, noise float32, found bool) {
	const leastSide = 9
	if min(k.Rows, k.Cols) < leastSide {
		return 0, 0, false
	}
	if level, noise, found = borderOf(k, min(k.Rows, k.Cols, 256)/8); found {
		return level, noise, true
	}
	return borderOf(k, 1) // a tight frame
}

func borderOf(k *grid.Grid, width int) (level, noise float32, even bool) {
	var border, bends []float32
	for i, v := range k.Re {
		down, across := min(i/k.Cols, k.Rows-1-i/k.Cols), min(i%k.Cols, k.Cols-1-i%k.Cols)
		if min(down, across) >= width {
			continue
		}
		border = append(border, v)
		// A second difference along the border has √6 times the noise, and little of a slope.
		if across > down {
			bends = append(bends, k.Re[i-1]-2*v+k.Re[i+1])
		} else if down > across {
			bends = append(bends, k.Re[i-k.Cols]-2*v+k.Re[i+k.Cols])
		}
	}
	level = median(border)
	noise, peak := robustDeviation(border, level), slices.Max(k.Re)-level
	even = noise <= 1.6*robustDeviation(bends, 0)/float32(math.Sqrt(6))+1e-6*abs(level)
	matters := (abs(level)+noise)*float32(len(k.Re)) > 1e-3*peak
	// Rings of diffraction are as rough as noise, but faint and never negative.
	rings := slices.Min(border) >= 0 && (level < 1.2*noise || level < 4*noise && level < 3e-3*peak)
	return level, noise, even && matters && !rings && peak > 8*noise && peak > 1e-3*abs(level)
}

// isolate subtracts the background, and clears all that is not joined to something well above its noise.
func isolate(k *grid.Grid, level, noise float32) {
	around := func(i int, visit func(j int)) {
		for y := max(i/k.Cols-1, 0); y < min(i/k.Cols+2, k.Rows); y++ {
			for x := max(i%k.Cols-1, 0); x < min(i%k.Cols+2, k.Cols); x++ {
				visit(y*k.Cols + x)
			}
		}
	}
	// The sum of nine pixels has three times the noise of one.
	exceeds := func(i int, deviations float32) bool {
		var sum float32
		around(i, func(j int) { sum += k.Re[j] - level })
		return sum > 3*deviations*noise
	}
	kept := make([]bool, len(k.Re))
	var front []int
	for i := range k.Re {
		if k.Re[i] > level && exceeds(i, 6) {
			kept[i], front = true, append(front, i)
		}
	}
	for ; len(front) > 0; front = front[1:] {
		around(front[0], func(j int) {
			if !kept[j] && exceeds(j, 2) {
				kept[j], front = true, append(front, j)
			}
		})
	}
	for i := range k.Re {
		if k.Re[i] -= level; !kept[i] {
			k.Re[i] = 0
		}
	}
}

// robustDeviation is a standard deviation that ignores the few values that belong to the point.
func robustDeviation(values []float32, centre float32) float32 {
	distances := make([]float32, len(values))
	for i, v := range values {
		distances[i] = abs(v - centre)
	}
	slices.Sort(distances)
	const share, deviations = 0.8, 1.28 // of a normal distribution; the median would be 0 for faint noise in whole numbers
	return distances[int(share*float64(len(distances)))] / deviations
}

func median(values []float32) float32 {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

func abs(v float32) float32 { return float32(math.Abs(float64(v))) }
