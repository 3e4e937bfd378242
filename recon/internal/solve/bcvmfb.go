package solve

import (
	"errors"
	"slices"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// BCVMFB takes forward-backward steps on one block of coefficients at a time, each in its own diagonal metric. From
// Chouzenoux, Pesquet and Repetti, "A block coordinate variable metric forward-backward algorithm".
var BCVMFB = &Algorithm{
	Entry: param.Entry{
		Name: "bcvmfb", Title: "BC-VMFB", Params: blockParams,
		Help: "Builds the picture from Haar coefficients, with a step length for each band.",
	},
	Effort: 4, Synthesis: true,
	Plan: func(p *Problem, values param.Values, _ int) (*Method, error) { return planBlocks(p, values, true) },
}

// BCFB is BCVMFB with one Lipschitz constant for all.
var BCFB = &Algorithm{
	Entry:  param.Entry{Name: "bcfb", Title: "BC-FB", Help: "BC-VMFB with one step length for all bands.", Params: blockParams},
	Effort: 4, Synthesis: true,
	Plan: func(p *Problem, values param.Values, _ int) (*Method, error) { return planBlocks(p, values, false) },
}

var blockParams = []param.Param{
	InertiaParam,
	{
		Name: "block", Title: "Block size", Kind: param.Integer, Default: "5", Min: 1, Max: 10, Advanced: true,
		Help: "How many of the ten Haar bands are updated together.",
	},
	{
		Name: "step", Title: "Step γ", Kind: param.Number, Default: "1", Min: 0.01, Max: 1.99, Advanced: true,
		Help: "The step, in units of the metric. Above 1, turn inertia off.",
	},
	{
		Name: "shuffle", Title: "Shuffle", Kind: param.Integer, Default: "0", Min: 0, Max: 1e9, Advanced: true,
		Help: "0 takes the blocks in turn; any other number is the seed of a random order.",
	},
}

// Coordinates is a block of a problem F + R, where F is smooth and R is separable.
type Coordinates struct {
	X []float32
	// Steps is the inverse of a diagonal metric that majorises F in this block.
	// Each entry serves len(X)/len(Steps) neighbouring unknowns, and a zero leaves them alone.
	Steps []float32
	// Descent returns minus the gradient of F, in a slice that may be overwritten. It may also change Steps.
	Descent func() []float32
	// Prox applies the proximal map of gamma·R in that metric to X.
	Prox func(gamma float32)
}

// ForwardBackward returns the update of BC-VMFB with step gamma.
func (c Coordinates) ForwardBackward(gamma float32) Block {
	n := len(c.X) / len(c.Steps)
	return Block{Update: func() {
		descent := c.Descent()
		if n == 1 {
			vec.Mul(descent[:len(c.X)], descent, c.Steps)
			vec.Add(c.X, gamma, descent)
		} else {
			for i, step := range c.Steps {
				if step != 0 {
					vec.Add(vec.Part(c.X, i, n), gamma*step, descent[i*n:])
				}
			}
		}
		c.Prox(gamma)
	}}
}

func planBlocks(p *Problem, values param.Values, variable bool) (*Method, error) {
	if p.Transform.Filters != linop.Haar {
		return nil, errors.New("it works on Haar coefficients, so the regularizer must be applied to haar")
	}
	s := p.newSynthesis()
	var blocks []Block
	for bands := range slices.Chunk(s.coarseToFine(), int(values.Number("block"))) {
		blocks = append(blocks, s.coordinates(bands, variable).ForwardBackward(float32(values.Number("step"))))
	}
	blocks[0].State = [][]float32{s.c, p.X}
	blocks = append(blocks, p.modelBlock(false)...)
	step := Alternate(blocks, Inertia(values), p.Arena)
	if seed := uint64(values.Number("shuffle")); seed != 0 {
		step = Shuffled(step, blocks, seed)
	}
	return &Method{Step: step, Objective: s.objective}, nil
}
