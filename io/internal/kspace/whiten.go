package kspace

import (
	"math"
	"math/cmplx"

	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// noiseFactor returns Cholesky's factor of the coils' covariance in a noise scan, scaled so that whitening keeps the noise's
// mean power. Without a usable scan it returns nil.
func noiseFactor(noise *grid.Grid, p *raster.Picture) [][]complex128 {
	if noise == nil || noise.Channels == 1 {
		return nil
	}
	c, mean := make([][]complex128, noise.Channels), profiles(noise)[0].sum()/float64(noise.Channels)
	for i := range c {
		c[i] = make([]complex128, i+1)
		for j := range c[i] {
			a, b, x, y := noise.Plane(0, i), noise.ImagPlane(0, i), noise.Plane(0, j), noise.ImagPlane(0, j)
			for n := range a {
				c[i][j] += complex128(complex(a[n], b[n])) * complex128(complex(x[n], -y[n]))
			}
			c[i][j] /= complex(mean, 0)
		}
	}
	const samplesPerCoil = 4 // at least
	if noise.Cols < samplesPerCoil*noise.Channels || !cholesky(c) {
		p.Note("The noise scan is too short or has a silent coil, so the coils were not whitened.")
		return nil
	}
	p.Note("The coils were whitened with %d samples of noise.", noise.Cols)
	return c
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

// whiten multiplies the coils of every sample by the inverse of lower.
func whiten(g *grid.Grid, lower [][]complex128) {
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
