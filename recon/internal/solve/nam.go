package solve

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// NAM is SPA with a run of accelerated steps on the image in place of one. From Gur, Sabach and Shtern,
// "Convergent Nested Alternating Minimization Algorithms for Non-Convex Optimization Problems".
var NAM = &Algorithm{
	Entry: param.Entry{
		Name: "nam", Title: "NAM", Help: "SPA with runs of accelerated steps, which gets much further in the same time.",
		Params: []param.Param{
			{
				Name: "inner", Title: "Inner steps s", Kind: param.Integer, Default: param.Auto, Min: 1, Max: 1e6, Advanced: true,
				Help: "Round k takes s + 2^⌊k/r⌋ − 1 steps on the picture.",
			},
			{
				Name: "doubling", Title: "Doubling r", Kind: param.Integer, Default: "10", Min: 1, Max: 1e6, Advanced: true,
				Help: "The rounds after which the extra steps double.",
			},
			{
				Name: "nested", Title: "Inner method", Help: "How the inner steps are accelerated.", Kind: param.Choice, Default: "ag", Advanced: true,
				Choices: []param.Entry{
					{Name: "ag", Title: "AG", Help: "Nesterov's rising momentum."},
					{Name: "vag", Title: "V-AG", Help: "A constant momentum, from the regularizer's strong convexity."},
				},
			},
			dualStepsParam,
		},
	},
	Effort: 8,
	Plan:   planNAM,
}

func planNAM(p *Problem, values param.Values, _ int) (*Method, error) {
	inner := 60.0 // each round forgets its momentum, which pays only if there is a model to correct in between
	if p.Model != nil {
		inner = 10
	}
	momentum := AG
	if values.Text["nested"] == "vag" {
		momentum = VAG(1 + float64(p.Measure.Bound()/p.stiffness()))
	}
	blocks := []Nested{{
		Block:    Block{Update: p.newProximal(values).step, State: [][]float32{p.X}},
		Steps:    Schedule(int(values.NumberOr("inner", inner)), int(values.Number("doubling"))),
		Momentum: momentum,
	}}
	for _, model := range p.modelBlock(true) {
		blocks = append(blocks, Nested{Block: model})
	}
	return &Method{Step: Nest(blocks, p.Arena), Objective: p.objective()}, nil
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

// AG is the momentum of the accelerated gradient method.
func AG(j int) float32 { return nesterov(j) }

// VAG returns the momentum for a strongly convex block with this condition number.
func VAG(condition float64) func(j int) float32 {
	momentum := float32((math.Sqrt(condition) - 1) / (math.Sqrt(condition) + 1))
	return func(j int) float32 { return momentum * float32(min(j, 1)) }
}

// Nest returns a step that goes through the blocks in rounds. One call takes one inner step, as the paper counts
// iterations, and then the unnested blocks that are due. The first block must have Steps.
func Nest(blocks []Nested, arena *vec.Arena) (step func(int)) {
	steps := make([]func(int), len(blocks))
	for i, b := range blocks {
		steps[i] = Alternate([]Block{b.Block}, b.Momentum, arena)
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
