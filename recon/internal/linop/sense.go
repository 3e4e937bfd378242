package linop

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Sense is sensitivity encoding, Fourier ∘ Coils. Its Forward is fused, so that a coil's picture stays in the cache.
type Sense struct {
	*Product
	fused *vec.Pass
}

// NewSense takes maps as NewCoils does.
func NewSense(maps *grid.Grid, plan *fft.Complex, arena *vec.Arena) *Sense {
	coils, n := NewCoils(maps), maps.Rows*maps.Cols
	product := Compose(NewFourier(Shape{Planes: 2 * maps.Channels, Rows: maps.Rows, Cols: maps.Cols}, plan), coils, arena)
	return &Sense{product, vec.NewPass(maps.Channels, func(dst, x []float32, worker, coil int) {
		re, im := vec.Part(product.between, 2*worker, n), vec.Part(product.between, 2*worker+1, n)
		coils.see(re, im, x, coil)
		plan.Forward(vec.Part(dst, coil, plan.Len()), re, im)
	})}
}

// Forward implements Operator.
func (s *Sense) Forward(dst, x []float32) { s.fused.Run(dst, x) }
