package deblur

import (
	"slices"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// covered is the share of a pixel's light that must fall on clipped pixels for nothing to be known of it but that it is bright.
const covered = 0.95

// restoreHighlights raises each such pixel of a solved tile to what was observed there. Under Gaussian noise the ripples
// of a highlight's rim run into it, where only a lower bound holds them back, and would show as grey or tinted bands.
func (j *job) restoreHighlights(p *solve.Problem, t tile) {
	if j.pedestal > 0 || p.Data.Clipped() < 16 {
		return
	}
	defer p.Arena.Scope()()
	n, ceiling := len(p.Data.Weights), j.converted(j.ceiling())
	observed, clipped, coverage := p.Arena.Floats(len(p.X)), p.Arena.Floats(n), p.Arena.Floats(n)
	j.read(observed, nil, t.frame, t.area)
	blur, x := j.blur(t, 1, p.Arena), p.X
	if j.coloured() {
		linop.Colour{}.Forward(x, x)
		defer linop.Colour{}.Adjoint(x, x)
	}
	for plane := range slices.Chunk(observed, n) {
		const steep = 1e6
		vec.Affine(clipped, steep, plane, -steep*ceiling)
		vec.AtLeast(clipped, clipped, 0)
		vec.AtMost(clipped, clipped, 1)
		blur.Adjoint(coverage, clipped)
		for i, share := range coverage {
			if share > covered && x[i] < plane[i] {
				x[i] = plane[i]
			}
		}
		x = x[n:]
	}
}
