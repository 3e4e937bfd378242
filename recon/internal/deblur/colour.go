package deblur

import (
	"math"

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

// decode turns sRGB into linear light. Below zero the curve goes on straight.
func decode(values []float32) {
	for i, v := range values {
		if v <= 0.04045 {
			values[i] = v / 12.92
		} else {
			values[i] = float32(math.Pow((float64(v)+0.055)/1.055, 2.4))
		}
	}
}

// encode undoes decode.
func encode(values []float32) {
	for i, v := range values {
		if v <= 0.04045/12.92 {
			values[i] = v * 12.92
		} else {
			values[i] = float32(1.055*math.Pow(float64(v), 1/2.4) - 0.055)
		}
	}
}
