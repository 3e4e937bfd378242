package mri

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// sampling is which samples of a slice are known.
type sampling struct {
	rows, cols int
	measured   []float32 // ones and zeros
	known      []float32 // also the padding, which is known to be zero
	fraction   float64   // how much was measured, padding aside
}

// strayZeros is the fraction of k-space below which zeros are taken for data.
const strayZeros = 0.005

// roundOff is what a Fourier transform there and back leaves of a zero, in k-space whose root mean square is 1.
const roundOff = 1e-5

// findSampling takes what is not zero in some coil of a normalised slice as measured, within the given mask if that is not nil.
// It clears the rest of k.
func findSampling(k *grid.Grid, given []float32) *sampling {
	s := &sampling{rows: k.Rows, cols: k.Cols, measured: make([]float32, k.Rows*k.Cols), known: make([]float32, k.Rows*k.Cols)}
	rootSumOfSquares(s.measured, k, 1)
	usedRows, usedCols := make([]bool, k.Rows), make([]bool, k.Cols)
	for i, size := range s.measured {
		s.measured[i] = 0
		if size > roundOff && (given == nil || given[i] != 0) {
			s.measured[i], usedRows[i/k.Cols], usedCols[i%k.Cols] = 1, true, true
		}
	}
	for coil := range k.Channels {
		vec.Mul(k.Plane(0, coil), k.Plane(0, coil), s.measured)
		vec.Mul(k.ImagPlane(0, coil), k.ImagPlane(0, coil), s.measured)
	}

	top, bottom := extent(usedRows)
	left, right := extent(usedCols)
	vec.Fill(s.known, 1)
	s.fraction = vec.Dot(s.measured, s.measured) / float64((bottom-top)*(right-left))
	for row := top; row < bottom; row++ {
		inside := s.measured[row*k.Cols:][left:right]
		if s.fraction > 1-strayZeros {
			vec.Fill(inside, 1)
		}
		copy(s.known[row*k.Cols+left:], inside)
	}
	if s.fraction > 1-strayZeros {
		s.fraction = 1
	}
	return s
}

// extent returns the lines that are not padding. Padding is empty on both sides of the centre, unlike the part
// that partial Fourier leaves out, and wider than the gaps between the measured lines.
func extent(used []bool) (start, end int) {
	n, first, last, gap := len(used), -1, -1, 0
	for i, u := range used {
		if !u {
			continue
		}
		if first < 0 {
			first = i
		} else {
			gap = max(gap, i-last-1)
		}
		last = i
	}
	switch {
	case first < 0 || min(first, n-1-last) <= gap:
		return 0, n
	case max(first, n-1-last)-min(first, n-1-last) <= gap+2:
		return first, last + 1
	}
	padding := min(first, n-1-last)
	return padding, n - padding
}

// noise returns the standard deviation of a sample's real part, from the outermost tenth of those measured.
func (s *sampling) noise(k *grid.Grid) float64 {
	var radii []float32
	radius := func(i int) float32 {
		y, x := float32(i/s.cols-s.rows/2)/float32(s.rows), float32(i%s.cols-s.cols/2)/float32(s.cols)
		return y*y + x*x
	}
	for i, m := range s.measured {
		if m > 0 {
			radii = append(radii, radius(i))
		}
	}
	var powers []float32
	limit := vec.Quantile(radii, 0.9)
	for i, m := range s.measured {
		if m == 0 || radius(i) < limit {
			continue
		}
		for at := i; at < len(k.Re); at += len(s.measured) {
			if power := k.Re[at]*k.Re[at] + k.Im[at]*k.Im[at]; power > 0 {
				powers = append(powers, power)
			}
		}
	}
	return math.Sqrt(float64(vec.Quantile(powers, 0.5)) / (2 * math.Ln2))
}
