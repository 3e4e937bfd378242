package phase

import "resolvent/recon/internal/vec"

// synthesis is the paper's prior on the Haar averages a and details d: ϑa‖a − ω‖² + ϑd Σ φ(|d|), within bounds.
// The paper's φ is ℓ1.
type synthesis struct {
	weights
	slopes, sizes [vec.Chunk]float32
}

func (*synthesis) basis() *basis     { return haarFrame }
func (*synthesis) prepare([]float32) {}

// prox is the paper's (61), for φ's tangent. The details' bounds are those that follow from the pixels'.
func (p *synthesis) prox(b *block, before []float32, gamma float32) {
	n := b.positions()
	for i, a := range b.x[:n] {
		pull := 2 * gamma * b.steps[i] * p.hold
		b.x[i] = (a + pull*p.mean) / (1 + pull)
	}
	for at, quadratic := n, p.penalty.Quadratic(); at < len(b.x); at += vec.Chunk {
		details := b.x[at:min(at+vec.Chunk, len(b.x))]
		slopes, sizes := p.slopes[:len(details)], p.sizes[:len(details)]
		for i := range sizes {
			sizes[i] = abs(before[at+i])
		}
		p.penalty.Tangent(slopes, sizes)
		for i, d := range details {
			if threshold := gamma * b.steps[at+i] * p.weight * slopes[i]; quadratic {
				details[i] = d / (1 + threshold)
			} else {
				details[i] = d - min(max(d, -threshold), threshold)
			}
		}
	}
	p.clip(b.x[:n])
	bounds{(p.low - p.high) / 2, (p.high - p.low) / 2}.clip(b.x[n:])
}

func (p *synthesis) value(blocks []*block, _ []float32) (sum float64) {
	for _, b := range blocks {
		sum += p.meanPenalty(b.x[:b.positions()])
		for _, d := range b.x[b.positions():] {
			sum += float64(p.weight) * p.penalty.Value(float64(abs(d)))
		}
	}
	return sum
}
