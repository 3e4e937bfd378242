package phase

import (
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// The methods here give what the BC-VMFB paper draws. Their grids have a channel for each band, and zeros in its set E.

// Coefficients returns x, in the input's units.
func (r *Retrieval) Coefficients() *grid.Grid {
	return r.gather(func(b *block, dst []float32) { vec.Scale(dst, r.unit, b.x) })
}

// Analyse returns Wᵀv.
func (r *Retrieval) Analyse(v []float32) *grid.Grid {
	return r.gather(func(b *block, dst []float32) { b.analyse(dst, b.cut(v, r.Shape)) })
}

// Unknowns is 1 outside E.
func (r *Retrieval) Unknowns() *grid.Grid {
	return r.gather(func(_ *block, dst []float32) { vec.Fill(dst, 1) })
}

// MiddleBlock is 1 in the block that is half way through the list.
func (r *Retrieval) MiddleBlock() *grid.Grid {
	return r.gather(func(b *block, dst []float32) {
		if b == r.blocks[len(r.blocks)/2] {
			vec.Fill(dst, 1)
		}
	})
}

// gather collects what fill writes for each block.
func (r *Retrieval) gather(fill func(b *block, dst []float32)) *grid.Grid {
	w := r.prior.basis()
	g := grid.New(1, w.bands, r.Rows+w.overlap, r.Cols+w.overlap)
	for _, b := range r.blocks {
		values, n := make([]float32, len(b.x)), b.positions()
		fill(b, values)
		b.eachPosition(func(position, top, bottom int) {
			at := (b.area.Min.Y+w.overlap+top/b.area.Dx())*g.Cols + b.area.Min.X + w.overlap + top%b.area.Dx()
			for band := 0; band < w.bands && !b.hidden(top, bottom); band++ {
				g.Plane(0, band)[at] = values[band*n+position]
			}
		})
	}
	return g
}

// Concavity returns the factor by which a Lipschitz bound for the whole of F exceeds that for its convex part F₁.
// By the paper's (47) and (48), a sample's curvature lies between 1 − z/δ and 1.
func (r *Retrieval) Concavity() float64 { return max(1, float64(slices.Max(r.moduli)/r.delta)-1) }
