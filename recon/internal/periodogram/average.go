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

// Thin returns a plan and the power for an even sample of the frequencies, about most of them or all there are.
// The window makes neighbours so alike that little is lost.
func (p *Plan) Thin(power []float32, most int) (*Plan, []float32) {
	stride, thin := len(power)/most|1, *p // odd, and so out of step with the spectrum's layout
	thin.Down, thin.Across, thin.re, thin.im = every(p.Down, stride), every(p.Across, stride), every(p.re, stride), every(p.im, stride)
	return &thin, every(power, stride)
}

func every[T any](values []T, stride int) []T {
	kept := make([]T, 0, len(values)/stride+1)
	for i := 0; i < len(values); i += stride {
		kept = append(kept, values[i])
	}
	return kept
}

// Cepstrum returns the inverse transform of the power's logarithm, as a periodic plane.
// It shows a blur's evenly spaced zeros as a pit.
func (p *Plan) Cepstrum(power []float32) []float32 {
	values := make([]float32, len(power))
	vec.AtLeast(values, power, 1e-12)
	vec.Log(values, values)
	plane, spectrum := make([]float32, p.Rows*p.Cols), make([]float32, p.transform.Len())
	for i, at := range p.re {
		spectrum[at] = values[i]
	}
	p.transform.Inverse(plane, spectrum)
	return plane
}
