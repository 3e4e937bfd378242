package deblur

import (
	"math"
	"slices"

	"resolvent/recon/internal/vec"
)

// The rows of opponent are orthogonal and equally long, so that white noise stays white. Grey keeps its value.
const (
	third      = 1.0 / 3
	redBlue    = 0.408248290463863 // 1/√6
	greenOther = math.Sqrt2 / 6
)

var (
	opponent = [3][3]float32{{third, third, third}, {redBlue, 0, -redBlue}, {greenOther, -2 * greenOther, greenOther}}
	primary  = [3][3]float32{{1, 3 * redBlue, 3 * greenOther}, {1, 0, -6 * greenOther}, {1, -3 * redBlue, 3 * greenOther}}
)

// mix multiplies each pixel of three planes, n long, by a matrix.
func mix(planes []float32, n int, matrix [3][3]float32) {
	var old [3][vec.Chunk]float32
	for at := 0; at < n; at += vec.Chunk {
		size := min(vec.Chunk, n-at)
		for i := range old {
			copy(old[i][:size], planes[i*n+at:])
		}
		for i, row := range matrix {
			dst := planes[i*n+at:][:size]
			vec.Combine(dst, row[0], old[0][:], row[1], old[1][:])
			vec.Add(dst, row[2], old[2][:])
		}
	}
}

// sRGB is a straight line up to a knee, and a power beyond.
const knee, toe, gamma, offset = 0.04045, 12.92, 2.4, 0.055

// decode turns sRGB into linear light. Below zero the curve goes on straight.
func decode(values []float32) {
	bend(values, knee, 1/toe, func(v []float32) {
		vec.Affine(v, 1/(1+offset), v, offset/(1+offset))
		vec.Pow(v, v, gamma)
	})
}

// encode undoes decode.
func encode(values []float32) {
	bend(values, knee/toe, toe, func(v []float32) {
		vec.Pow(v, v, 1/gamma)
		vec.Affine(v, 1+offset, v, -offset)
	})
}

// bend multiplies values by slope, and from corner on follows curve, which must meet that line there.
func bend(values []float32, corner, slope float32, curve func([]float32)) {
	buffer := make([]float32, 2*min(len(values), vec.Chunk))
	for part := range slices.Chunk(values, vec.Chunk) {
		above, below := vec.Part(buffer, 0, len(part)), vec.Part(buffer, 1, len(part))
		vec.AtLeast(above, part, corner)
		vec.AtMost(below, part, corner)
		curve(above)
		vec.Affine(part, 0, part, -slope*corner) // what is not a number stays so
		vec.Accumulate(part, slope, below, 1, above)
	}
}
