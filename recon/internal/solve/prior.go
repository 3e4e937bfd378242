package solve

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// Prior is λ Σ φ(‖(Lx)ᵢ‖). A group (Lx)ᵢ takes one pixel of a few bands from every plane.
type Prior struct {
	Weight    float32          // λ
	Penalty   penalty.Penalty  // φ
	Transform *linop.Transform // L
	// Typical is the norm of an ordinary group. It sets the pace of the splitting methods, not their answer.
	Typical float32
	// Project, if set, moves x to the nearest point within its bounds. That must not change Ax.
	Project func(x []float32)
}

// curvature is that of the parabola that is as steep as λφ at a typical group.
func (p *Prior) curvature() float32 {
	return max(p.Weight*float32(penalty.Slope(p.Penalty, float64(p.Typical)))/p.Typical, 1e-12)
}

// cost returns λ Σ φ(‖wᵢ‖).
func (p *Prior) cost(w []float32) float64 {
	var sum float64
	var norms [vec.Chunk]float32
	g := p.newGroups()
	for part := range g.parts() {
		g.seek(part)
		for _, t := range g.norms(norms[:], w) {
			sum += p.Penalty.Value(float64(t))
		}
	}
	return float64(p.Weight) * sum
}
