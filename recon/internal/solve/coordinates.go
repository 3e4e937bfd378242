package solve

import (
	"context"

	"resolvent/recon/internal/vec"
)

// Scaling is the kind of metric in which a forward-backward step is taken.
type Scaling int

// As in the BC-VMFB paper, nothing else sets its three algorithms apart.
const (
	PerUnknown Scaling = iota // BC-VMFB
	PerBlock                  // PALM
	Uniform                   // BC-FB
)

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

// ForwardBackward returns the update x ← prox(x − γ·Steps·∇F).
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

// Sweep is the options of a pass of forward-backward steps over blocks.
type Sweep struct {
	Inertia Inertia
	Step    float32 // γ, below 2
	Shuffle uint64  // 0 takes the blocks in turn; any other number is the seed of a random order
}

func (s Sweep) over(ctx context.Context, blocks []Block, arena *vec.Arena) (step func(k int)) {
	step = Alternate(ctx, blocks, s.Inertia.schedule(), arena)
	if s.Shuffle != 0 {
		step = shuffled(step, blocks, s.Shuffle)
	}
	return step
}

func (s Sweep) start(ctx context.Context, p *Blocks, scaling Scaling) *Method {
	var blocks []Block
	for _, c := range p.Coordinates(ctx, scaling) {
		block := c.ForwardBackward(s.Step)
		block.State = [][]float32{c.X}
		blocks = append(blocks, block)
	}
	return p.method(s.over(ctx, blocks, p.Arena))
}
