package mri

import (
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// sampling is which samples of a slice are known.
type sampling struct {
	rows, cols int
	measured   []float32 // ones and zeros
	known      []float32 // also the padding, which is known to be zero
	fraction   float64   // how much was measured, padding aside
	partial    bool      // one side of k-space was left out, as in partial Fourier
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
	s.partial = oneSided(usedRows[top:bottom]) || oneSided(usedCols[left:right])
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

// oneSided reports whether an eighth of the lines or more are missing at one end, and at the other end fewer than half as many.
func oneSided(used []bool) bool {
	before, after := slices.Index(used, true), 0
	for after < len(used) && !used[len(used)-1-after] {
		after++
	}
	return 8*max(before, after) >= len(used)-8 && 2*min(before, after) < max(before, after) && max(before, after) > 4
}
