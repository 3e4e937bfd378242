package mri

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// outerImages is the gridded images of the outermost samples, and the area of k-space that those stand for.
// Gridding averages neighbours as a reconstruction does, whether or not their noise is independent.
type outerImages struct {
	*grid.Grid
	area float64
}

func (s *offGridSlice) outermost(b *grid.Grid, share float64) outerImages {
	t := s.trajectory
	extents := make([]float32, len(t.points))
	for i, k := range t.points {
		extents[i] = float32(t.extent(k))
	}
	limit, chosen := vec.Quantile(extents, 1-share), extents
	for i, extent := range extents {
		if chosen[i] = 0; extent >= limit {
			chosen[i] = 1
		}
	}
	outer := grid.NewComplex(1, b.Channels, 1, b.Cols)
	keep := linop.Diagonal{Factors: chosen, Planes: b.Channels}
	keep.Forward(outer.Re, b.Re)
	keep.Forward(outer.Im, b.Im)
	vec.Mul(chosen, chosen, t.Roots)
	return outerImages{t.gridded(outer, new(vec.Arena)), vec.Dot(chosen, chosen)}
}

// deviation returns that of a real part of a cell of k-space.
func (r outerImages) deviation() float64 {
	return math.Sqrt(energy(r.Grid) / (2 * r.area * float64(r.Channels)))
}

// noiseIn returns the energy that a residual would have if it were everywhere as weak as in its quietest ring of k-space.
func (s *offGridSlice) noiseIn(residual *grid.Grid) float64 {
	const rings = 8
	t, size := s.trajectory, make([]float32, residual.Cols)
	rootSumOfSquares(size, residual, 1)
	var energies, areas [rings + 1]float64
	reach, least := t.reach(), math.Inf(1)
	for i, k := range t.points {
		ring := int(rings * t.extent(k) / (reach + 1e-6))
		energies[ring], areas[ring] = energies[ring]+float64(size[i]*size[i]), areas[ring]+float64(t.Roots[i]*t.Roots[i])
	}
	for ring, area := range areas {
		if area > 0 {
			least = min(least, energies[ring]/area)
		}
	}
	return least * t.area()
}

// whiten changes to coils whose noise is equal and independent, and returns the images as those see them.
func (s *offGridSlice) whiten(coils *grid.Grid, noise outerImages) *grid.Grid {
	if !(energy(noise.Grid) > 0) {
		return coils
	}
	whiten, colour := whitening(noise.Grid, whiteningRidge+float64(noise.Channels)/noise.area)
	white := whiten.apply(coils)
	gain := math.Sqrt(energy(coils) / energy(white)) // keeps the image's scale
	divide(white, 1/gain)
	s.mix(whiten.scaled(gain), colour.scaled(1/gain))
	s.sigma = gain * outerImages{whiten.apply(noise.Grid), noise.area}.deviation()
	return white
}
