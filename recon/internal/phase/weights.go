package phase

import (
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// weights are the settings of a prior, for moduli over their unit.
type weights struct {
	bounds
	hold, mean, weight float32 // ϑa, ω, ϑd
	penalty            penalty.Penalty
}

// meanPenalty returns ϑa‖a − ω‖².
func (w weights) meanPenalty(a []float32) (sum float64) {
	for _, value := range a {
		sum += float64(value-w.mean) * float64(value-w.mean)
	}
	return float64(w.hold) * sum
}

// start continues the object by its mean, so that its outline costs no details.
func (w weights) start(b *block, patch []float32) {
	vec.Affine(patch, 1, patch, -w.mean)
	b.analyse(b.x, patch)
	vec.Affine(b.x[:b.positions()], 1, b.x, w.mean)
}
