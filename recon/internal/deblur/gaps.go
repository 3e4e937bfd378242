package deblur

import (
	"image"
	"slices"

	"resolvent/recon/internal/vec"
)

// Data are slow to complete if more than this share is missing, or a whole square of this side is missing or overexposed.
const fewMissing, gapSide = 0.05, 5

// hasWideGaps reports whether the data in an area of a tile are slow to complete. White is the solver's value of an overexposed channel.
func hasWideGaps(channels, weights []float32, width int, within image.Rectangle, white float32) bool {
	if vec.Dot(weights, weights) < (1-fewMissing)*float64(within.Dx()*within.Dy()) {
		return true
	}
	for plane := range slices.Chunk(channels, len(weights)) {
		known := func(x, y int) bool {
			return !image.Pt(x, y).In(within) || plane[y*width+x] < white && weights[y*width+x] > 0
		}
		// Every square holds one point of this lattice.
		for y := within.Min.Y; y < within.Max.Y; y += gapSide {
			for x := within.Min.X; x < within.Max.X; x += gapSide {
				if !known(x, y) && inUnknownSquare(x, y, known) {
					return true
				}
			}
		}
	}
	return false
}

func inUnknownSquare(x, y int, known func(x, y int) bool) bool {
	const area = gapSide * gapSide
	for corner := range area {
		left, top, unknown := x-corner%gapSide, y-corner/gapSide, 0
		for unknown < area && !known(left+unknown%gapSide, top+unknown/gapSide) {
			unknown++
		}
		if unknown == area {
			return true
		}
	}
	return false
}
