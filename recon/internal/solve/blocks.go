package solve

import (
	"context"
	"math/rand/v2"

	"resolvent/recon/internal/vec"
)

// Blocks is a problem that is no Problem, such as one with a product of unknowns, posed block by block.
type Blocks struct {
	X                      []float32 // what the loop watches
	Objective, Unexplained func() float64
	// Coordinates returns the blocks for forward-backward steps, with metrics of that kind.
	Coordinates func(context.Context, Scaling) []Coordinates
	// Coupled, if set, returns them for steps on the regularizer and proximal maps of the data term.
	Coupled func() []Coupled
	// Swept, if set, brings X up to date after all blocks have moved.
	Swept func()
	Arena *vec.Arena
}

// Form implements Posed.
func (b *Blocks) Form() Form { return Form{Proximal: b.Coupled != nil} }

func (b *Blocks) method(sweep func(k int)) *Method {
	return &Method{X: b.X, Objective: b.Objective, Unexplained: b.Unexplained, Step: func(k int) {
		if sweep(k); b.Swept != nil {
			b.Swept()
		}
	}}
}

// Block is one of the groups of unknowns that an alternating method takes in turn.
type Block struct {
	// Update lowers the objective in this block, with the others as they stand.
	Update func()
	// State is what inertia carries on: the unknowns, and whatever is kept as a linear function of them.
	// A block that Update solves from scratch has none.
	State [][]float32
}

// Inertia is the share of the last step that is repeated. With 0 the objective never rises.
type Inertia float32

// Nesterov stands for his schedule, which rises from 0 towards 1.
const Nesterov Inertia = 1

// schedule returns the extrapolation before iteration k, or nil for none.
func (i Inertia) schedule() func(k int) float32 {
	switch i {
	case 0:
		return nil
	case Nesterov:
		return nesterov
	}
	return func(int) float32 { return float32(i) }
}

func nesterov(k int) float32 { return float32(max(k-1, 0)) / float32(k+2) }

// Alternate returns a step that extrapolates by inertia, unless that is nil, and then updates each block in turn.
func Alternate(ctx context.Context, blocks []Block, inertia func(k int) float32, arena *vec.Arena) (step func(k int)) {
	var now, before [][]float32
	if inertia != nil {
		for _, block := range blocks {
			for _, state := range block.State {
				now, before = append(now, state), append(before, arena.Clone(state))
			}
		}
	}
	var change [vec.Chunk]float32
	return func(k int) {
		for i, x := range now {
			beta := inertia(k)
			for at := 0; at < len(x); at += vec.Chunk {
				end := min(at+vec.Chunk, len(x))
				vec.Combine(change[:end-at], beta, x[at:], -beta, before[i][at:])
				copy(before[i][at:end], x[at:])
				vec.Add(x[at:end], 1, change[:])
			}
		}
		for i := 0; i < len(blocks) && ctx.Err() == nil; i++ {
			blocks[i].Update()
		}
	}
}

// shuffled wraps a step of Alternate, so that it takes the same blocks in a new order each time.
func shuffled(step func(k int), blocks []Block, seed uint64) func(k int) {
	random := rand.New(rand.NewPCG(seed, 0))
	swap := func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] }
	return func(k int) {
		random.Shuffle(len(blocks), swap)
		step(k)
	}
}
