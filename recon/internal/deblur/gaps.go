package deblur

import (
	"image"
	"slices"

	"resolvent/recon/internal/vec"
)

// Data are slow to complete if more than this share is missing, or a whole square of this side is missing or overexposed.
const fewMissing, gapSide = 0.05, 5

// hasWideGaps reports whether that is so within an area of a tile. White is the value of an overexposed channel, in the solver's units.
func hasWideGaps(channels, weights []float32, width int, within image.Rectangle, white float32) bool {
	if vec.Dot(weights, weights) < (1-fewMissing)*float64(within.Dx()*within.Dy()) {
		return true
	}
	for plane := range slices.Chunk(channels, len(weights)) {
		known := func(at int) bool { return plane[at] < white && weights[at] > 0 }
		isGap := func(corner int) bool {
			for i := range gapSide * gapSide {
				if known(corner + i/gapSide*width + i%gapSide) {
					return false
				}
			}
			return true
		}
		for row := within.Min.Y; row+gapSide <= within.Max.Y; row += 2 { // every other square is near enough, in a quarter of the time
			for at := row*width + within.Min.X; at+gapSide <= row*width+within.Max.X; at += 2 {
				if !known(at) && isGap(at) {
					return true
				}
			}
		}
	}
	return false
}
