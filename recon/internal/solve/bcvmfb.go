package solve

import (
	"context"
	"errors"
	"slices"
)

// BCVMFB takes forward-backward steps on one block at a time, each in its own diagonal metric. From
// Chouzenoux, Pesquet and Repetti, "A block coordinate variable metric forward-backward algorithm".
// The unknowns of a Problem are then its Haar coefficients.
type BCVMFB struct {
	Sweep
	Scaling Scaling // Uniform makes it BC-FB
	Bands   int     // how many of the Haar bands make a block
}

// Fit implements Algorithm.
func (BCVMFB) Fit(f Form) error {
	if f.Composite && !f.Haar {
		return errors.New("it works on Haar coefficients, so the regularizer must be applied to haar")
	}
	return nil
}

// Start implements Algorithm.
func (a BCVMFB) Start(ctx context.Context, posed Posed, _ int) *Method {
	p, composite := posed.(*Problem)
	if !composite {
		return a.start(ctx, posed.(*Blocks), a.Scaling)
	}
	s := p.newSynthesis()
	var blocks []Block
	for bands := range slices.Chunk(s.coarseToFine(), a.Bands) {
		blocks = append(blocks, s.coordinates(ctx, bands, a.Scaling).ForwardBackward(a.Step))
	}
	blocks[0].State = [][]float32{s.c, p.X}
	m := p.method(a.over(ctx, append(blocks, p.modelBlock(ctx, false)...), p.Arena))
	m.Objective = s.objective
	return m
}
