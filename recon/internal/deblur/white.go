package deblur

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// The shares of white from which a channel counts as clipped, and as overexposed. JPEG leaves a clipped area a little uneven.
const nearWhite, fullWhite = 0.96, 0.999

// ceiling returns the stored value from which a channel counts as clipped.
func (s *shot) ceiling() float32 {
	if s.white == 0 {
		return math.MaxFloat32
	}
	return nearWhite * s.white
}

// survey is what a pass over the picture's values finds.
type survey struct {
	white float32 // the stored value at which the picture is clipped; 0 if it is not
	// bright is the value that one in ten thousand exceeds: a lamp, but no hot pixel.
	bright float32
}

// hotPixels is how many values may be outliers in any picture.
const hotPixels = 24

// surveyed bounds the values that a survey looks at. A clipped area that it misses is too small to matter.
const surveyed = 1 << 21

// newSurvey finds the level at which the picture is clipped. Full is the largest value that its file could hold, or 0.
// Clipping leaves a plateau at the top of the range that lacks the noise of the values just below.
func newSurvey(g *grid.Grid, full float32) (s survey) {
	eachPair := func(visit func(row, below []float32)) {
		for line := 0; line < len(g.Re)/g.Cols; line += (len(g.Re)/surveyed + 1) | 1 {
			visit(vec.Part(g.Re, line, g.Cols), vec.Part(g.Re, line+min(1, g.Rows-1-line%g.Rows), g.Cols))
		}
	}
	var top float32
	eachPair(func(row, _ []float32) {
		for _, value := range row {
			if value > top && usable(value) {
				top = value
			}
		}
	})
	if top < 1e-30 {
		return s
	}
	const bins = 256
	var all, flat [bins + 1]int // flat counts the pixels that equal two neighbours
	var level [bins + 1]float32
	total, toBin := 0, bins/top
	eachPair(func(row, below []float32) {
		total += len(row)
		for i, value := range row[:len(row)-1] {
			if value > top/4 && value <= top {
				bin := int(value * toBin)
				if all[bin]++; row[i+1] == below[i] && value == below[i] {
					flat[bin], level[bin] = flat[bin]+1, value
				}
			}
		}
	})
	s.bright = top / 4
	for bin, above := bins, 0; bin > bins/4 && above <= max(total/10_000, hotPixels); bin-- {
		s.bright, above = float32(bin)/toBin, above+all[bin]
	}

	// JPEG rings about a plateau by up to a tenth, and the band below that shows how flat the picture is by itself.
	const highest, reference = bins * 9 / 10, bins * 6 / 10
	// A plateau has at least so many flat pixels, so many times the usual share of them, and that share in any case.
	const least, flatter, leastShare = 6, 4, 0.2
	const nearFull = 0.985 // without one, a picture that comes this near to its file's limit is clipped there
	plateau, usual, count := bins, 1, 1
	for bin := bins; bin >= reference; bin-- {
		if bin < highest {
			usual, count = usual+flat[bin], count+all[bin]
		} else if flat[bin] > flat[plateau] {
			plateau = bin
		}
	}
	share := float64(flat[plateau]) / float64(all[plateau])
	if full == 0 && top == 1 {
		full = 1
	}
	switch {
	case flat[plateau] >= least && share > flatter*float64(usual)/float64(count) && share > leastShare:
		s.white = level[plateau]
	case full > 0 && top >= nearFull*full:
		s.white = full
	}
	return s
}
