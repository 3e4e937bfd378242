package mri

import (
	"math"
	"math/cmplx"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// outerShare is the part of the measured samples that gives an upper bound on the noise.
const outerShare = 0.1

// outermost returns that share of the measured samples of k which lies furthest from the centre, as one row for each coil.
func (s *sampling) outermost(k *grid.Grid, share float64) *grid.Grid {
	measured := int(vec.Dot(s.measured, s.measured))
	radii, places := make([]float32, 0, measured), make([]int, 0, measured)
	for i, m := range s.measured {
		if m > 0 {
			y, x := float32(i/s.cols-s.rows/2)/float32(s.rows), float32(i%s.cols-s.cols/2)/float32(s.cols)
			radii, places = append(radii, y*y+x*x), append(places, i)
		}
	}
	limit, count := vec.Quantile(radii, 1-share), 0
	for i, radius := range radii {
		if radius >= limit {
			places[count] = places[i]
			count++
		}
	}
	outer := grid.NewComplex(1, k.Channels, 1, count)
	for coil := range k.Channels {
		re, im, fromRe, fromIm := outer.Plane(0, coil), outer.ImagPlane(0, coil), k.Plane(0, coil), k.ImagPlane(0, coil)
		for i, at := range places[:count] {
			re[i], im[i] = fromRe[at], fromIm[at]
		}
	}
	return outer
}

// deviation returns the standard deviation of a real part, from the median power of the samples that are not zero.
func deviation(samples *grid.Grid) float64 {
	powers := make([]float32, 0, len(samples.Re))
	for i, re := range samples.Re {
		if power := re*re + samples.Im[i]*samples.Im[i]; power > 0 {
			powers = append(powers, power)
		}
	}
	return math.Sqrt(float64(vec.Quantile(powers, 0.5)) / (2 * math.Ln2))
}

// whitening returns the mixing that makes the coils of these samples equal and independent, and the one that undoes it.
// Ridge is the share of their mean energy that is added to that of each.
func whitening(samples *grid.Grid, ridge float64) (whiten, colour mixing) {
	coils := samples.Channels
	floor := ridge * energy(samples) / float64(coils)
	lower, inverse := make([][]complex128, coils), make([][]complex128, coils) // the covariance, and then Cholesky's factor of it
	vec.Parallel(coils, vec.Func(func(_, i int) {
		lower[i], inverse[i] = make([]complex128, coils), make([]complex128, coils)
		for j := range i + 1 {
			a, b, c, d := samples.Plane(0, i), samples.ImagPlane(0, i), samples.Plane(0, j), samples.ImagPlane(0, j)
			lower[i][j] = complex(vec.Dot(a, c)+vec.Dot(b, d), vec.Dot(b, c)-vec.Dot(a, d))
		}
	}))
	for i := range lower {
		for j, z := range lower[i][:i+1] {
			for k := range j {
				z -= lower[i][k] * cmplx.Conj(lower[j][k])
			}
			if j < i {
				lower[i][j] = z / lower[j][j]
			} else {
				lower[i][i] = complex(math.Sqrt(real(z)+floor+1e-30), 0)
			}
		}
		inverse[i][i] = 1
		for j := range i + 1 {
			for k := j; k < i; k++ {
				inverse[i][j] -= lower[i][k] * inverse[k][j]
			}
			inverse[i][j] /= lower[i][i]
		}
	}
	return inverse, lower
}

// noise returns the standard deviation of a real part of the samples, whose coils must be the strongest first.
// The outermost samples bound it from above: on a small or clean scan they hold mostly signal.
func (s *slice) noise() float64 {
	if centre, _ := s.calibrationData(); centre != nil {
		if sigma := calibrationNoise(centre); sigma < s.outer {
			return sigma
		}
	}
	return s.outer
}

// calibrationNoise finds the noise in the null space of the calibration matrix C, whose m rows are the patches of a fully sampled
// centre. The signal fills about half of its n columns. The smallest singular values govern the trace of (CᴴC)⁻¹, which for
// noise in n/2 dimensions is (n/2) / (2σ²(m − n)).
func calibrationNoise(centre *grid.Grid) float64 {
	const mostCoils, mostColumns = 8, 128
	coils, height, width := min(centre.Channels, mostCoils), 1, 1
	windows := func(height, width int) int { return (centre.Rows - height + 1) * (centre.Cols - width + 1) }
	for {
		h, w := height, width+1
		if width > height {
			h, w = height+1, width
		}
		if coils*h*w > mostColumns || windows(h, w) < 2*coils*h*w || h > centre.Rows || w > centre.Cols {
			break
		}
		height, width = h, w
	}
	if windows(height, width) < 2*coils {
		return math.Inf(1)
	}
	matrix := grid.NewComplex(1, coils*height*width, centre.Rows-height+1, centre.Cols-width+1)
	for line := range matrix.Channels * matrix.Rows {
		column, row := line/matrix.Rows, line%matrix.Rows
		at := (column/(height*width)*centre.Rows+column/width%height+row)*centre.Cols + column%width
		copy(vec.Part(matrix.Re, line, matrix.Cols), centre.Re[at:])
		copy(vec.Part(matrix.Im, line, matrix.Cols), centre.Im[at:])
	}
	inverse, _ := whitening(matrix, 1e-12)
	return 1 / (2 * math.Sqrt(float64(windows(height, width)-matrix.Channels)) * inverse.gain())
}
