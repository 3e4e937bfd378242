package dataterm

import "resolvent/recon/internal/vec"

// Robust returns a function that lowers the weight of each pixel that z misses: to a half where the length of the
// residual over all planes is scale. Repeated during a solve, that minimises Cauchy's loss. It destroys z.
func (t *Term) Robust(scale float32, arena *vec.Arena) (reweigh func(z []float32)) {
	given := arena.Clone(t.Weights)
	return func(z []float32) {
		t.Residual(z, z)
		clear(t.Weights)
		for at := 0; at < len(z); at += len(t.Weights) {
			vec.MulAdd(t.Weights, z[at:], z[at:], 1, t.Weights)
		}
		vec.Reciprocal(t.Weights, 1/(scale*scale), t.Weights, 1)
		vec.Mul(t.Weights, t.Weights, given)
	}
}
