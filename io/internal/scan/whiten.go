package scan

import (
	"math"
	"math/cmplx"
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// whitener returns the mixing of coils that makes their noise equal and independent, and keeps its mean power.
// Without a usable noise scan it changes nothing.
func (s *Scan) whitener(coils int, p *raster.Picture) (func(*grid.Grid), error) {
	covariance, samples, err := s.covariance(coils)
	if err != nil || coils == 1 || samples == 0 {
		return func(*grid.Grid) {}, err
	}
	if samples < 4*coils || !cholesky(covariance) {
		p.Note("The noise scan is too short or has a silent coil, so the coils were not whitened.")
		return func(*grid.Grid) {}, nil
	}
	p.Note("The coils were whitened with %d samples of noise.", samples)
	return func(g *grid.Grid) { substitute(g, covariance) }, nil
}

// covariance returns the lower triangle, scaled so that its diagonal has a mean of 1.
func (s *Scan) covariance(coils int) (c [][]complex128, samples int, err error) {
	const enough = 1 << 15
	for i := range coils {
		c = append(c, make([]complex128, i+1))
	}
	for _, r := range slices.Backward(s.noise) { // the latest is of the coils in use
		if r.Coils != coils || samples >= enough {
			continue
		}
		noise, err := r.read()
		if err != nil {
			return nil, 0, err
		}
		samples += r.Samples - r.Before - r.After
		for i, row := range c {
			for j := range row {
				for n, z := range noise[i] {
					row[j] += complex128(z) * cmplx.Conj(complex128(noise[j][n]))
				}
			}
		}
	}
	var mean complex128
	for i, row := range c {
		mean += row[i] / complex(float64(coils), 0)
	}
	for _, row := range c {
		for j := range row {
			row[j] /= mean
		}
	}
	return c, samples, nil
}

// cholesky replaces c by L with L·Lᴴ = c, and reports whether c was safely positive definite.
func cholesky(c [][]complex128) bool {
	for i, row := range c {
		for j := range row {
			for k := range j {
				row[j] -= row[k] * cmplx.Conj(c[j][k])
			}
			if j < i {
				row[j] /= c[j][j]
			}
		}
		if !(real(row[i]) > 1e-6) {
			return false
		}
		row[i] = complex(math.Sqrt(real(row[i])), 0)
	}
	return true
}

// substitute multiplies the coils of every sample by the inverse of lower.
func substitute(g *grid.Grid, lower [][]complex128) {
	for frame := range g.Frames {
		for i, row := range lower {
			re, im := g.Plane(frame, i), g.ImagPlane(frame, i)
			for j, z := range row[:i] {
				a, b, x, y := float32(real(z)), float32(imag(z)), g.Plane(frame, j), g.ImagPlane(frame, j)
				for n := range re {
					re[n] -= a*x[n] - b*y[n]
					im[n] -= a*y[n] + b*x[n]
				}
			}
			for n := range re {
				re[n] /= float32(real(row[i]))
				im[n] /= float32(real(row[i]))
			}
		}
	}
}
