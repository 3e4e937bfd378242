package periodogram

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// Average returns the mean power of patches that cover a plane, each overlapping the next by at least half (Welch's method).
func (p *Plan) Average(plane *grid.Grid) []float32 {
	down, across := corners(plane.Rows, p.Rows), corners(plane.Cols, p.Cols)
	mean, patch := make([]float32, len(p.re)), make([]float32, p.Rows*p.Cols)
	for _, top := range down {
		for _, left := range across {
			for row := range p.Rows {
				copy(vec.Part(patch, row, p.Cols), plane.Re[(top+row)*plane.Cols+left:])
			}
			vec.Add(mean, 1/float32(len(down)*len(across)), p.Power(patch))
		}
	}
	return mean
}

func corners(n, side int) []int {
	at := make([]int, 1+(2*(n-side)+side-1)/side)
	for i := range at {
		at[i] = i * (n - side) / max(len(at)-1, 1)
	}
	return at
}

// Cepstrum returns the inverse transform of values, one for each frequency, as a periodic plane.
// Of the power's logarithm, it shows a blur's evenly spaced zeros as a pit.
func (p *Plan) Cepstrum(values []float32) []float32 {
	plane, spectrum := make([]float32, p.Rows*p.Cols), make([]float32, p.transform.Len())
	for i, at := range p.re {
		spectrum[at] = values[i]
	}
	p.transform.Inverse(plane, spectrum)
	return plane
}
