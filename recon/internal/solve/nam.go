package solve

import (
	"context"
	"math"

	"resolvent/recon/internal/vec"
)

// NAM is SPA with a run of accelerated steps on the image in place of one. From Gur, Sabach and Shtern,
// "Convergent Nested Alternating Minimization Algorithms for Non-Convex Optimization Problems".
type NAM struct {
	// Round k takes s + 2^⌊k/r⌋ − 1 steps on the image, where Inner is s and Doubling is r.
	Inner, Doubling int
	Constant        bool // V-AG's momentum, in place of AG's rising one
	DualSteps       int  // for each proximal map
}

// Fit implements Algorithm.
func (NAM) Fit(f Form) error { return composite(f) }

// Start implements Algorithm.
func (a NAM) Start(ctx context.Context, posed Posed, _ int) *Method {
	p, momentum := posed.(*Problem), AG()
	if a.Constant {
		momentum = VAG(1 + float64(p.lipschitz()/p.curvature()))
	}
	blocks := []Nested{{
		Block:    Block{Update: p.newProximal(ctx, a.DualSteps).step, State: [][]float32{p.X}},
		Steps:    Schedule(a.Inner, a.Doubling),
		Momentum: momentum,
	}}
	for _, model := range p.modelBlock(ctx, true) {
		blocks = append(blocks, Nested{Block: model})
	}
	return p.method(Nest(ctx, blocks, p.Arena))
}

// Nested is a block of NAM.
type Nested struct {
	Block
	// Steps returns how often Update is repeated in a round. If it is nil, Update is exact or a single step, and runs once.
	Steps func(round int) int
	// Momentum returns the extrapolation before step j of a round.
	Momentum func(j int) float32
}

// Schedule returns the paper's s + 2^⌊k/r⌋ − 1.
func Schedule(s, r int) func(round int) int {
	return func(round int) int { return s + 1<<min(round/r, 30) - 1 }
}

// AG returns the momentum of the paper's Algorithm 4: (tⱼ₋₁ − 1)/tⱼ, where t₀ = 1 and tⱼ = (1 + √(1 + 4tⱼ₋₁²))/2.
func AG() func(j int) float32 {
	at, before, t := 0, 1.0, 1.0
	return func(j int) float32 {
		if j < at {
			at, before, t = 0, 1, 1
		}
		for ; at < j; at++ {
			before, t = t, (1+math.Sqrt(1+4*t*t))/2
		}
		return float32((before - 1) / t)
	}
}

// VAG returns the momentum for a strongly convex block with this condition number.
func VAG(condition float64) func(j int) float32 {
	momentum := float32((math.Sqrt(condition) - 1) / (math.Sqrt(condition) + 1))
	return func(j int) float32 { return momentum * float32(min(j, 1)) }
}

// Nest returns a step that goes through the blocks in rounds. One call takes one inner step, as the paper counts
// iterations, and then the unnested blocks that are due. The first block must have Steps.
func Nest(ctx context.Context, blocks []Nested, arena *vec.Arena) (step func(int)) {
	steps := make([]func(int), len(blocks))
	for i, b := range blocks {
		steps[i] = Alternate(ctx, []Block{b.Block}, b.Momentum, arena)
	}
	var round, i, j int
	return func(int) {
		for due := true; due; due = blocks[i].Steps == nil {
			steps[i](j)
			if j++; blocks[i].Steps == nil || j >= blocks[i].Steps(round) {
				round += (i + 1) / len(blocks)
				i, j = (i+1)%len(blocks), 0
			}
		}
	}
}
