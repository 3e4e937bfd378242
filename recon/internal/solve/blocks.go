package solve

import (
	"math/rand/v2"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Block is one of the groups of unknowns that an alternating method takes in turn.
type Block struct {
	// Update lowers the objective in this block, with the others as they stand.
	Update func()
	// State is what inertia carries on: the unknowns, and whatever is kept as a linear function of them.
	// A block that Update solves from scratch has none.
	State [][]float32
}

// InertiaParam is shared by the alternating methods.
var InertiaParam = param.Param{
	Name: "inertia", Title: "Inertia", Kind: param.Number, Default: param.Auto, Min: 0, Max: 0.99, Advanced: true,
	Help: "How much of the last step is repeated. With 0, as in the papers, the objective never rises; automatic is Nesterov's schedule.",
}

// Inertia returns the extrapolation before iteration k, or nil for none.
func Inertia(values param.Values) func(k int) float32 {
	if values.Text[InertiaParam.Name] == param.Auto {
		return nesterov
	}
	fixed := float32(values.Number(InertiaParam.Name))
	if fixed == 0 {
		return nil
	}
	return func(int) float32 { return fixed }
}

func nesterov(k int) float32 { return float32(max(k-1, 0)) / float32(k+2) }

// Alternate returns a step that extrapolates by inertia, unless that is nil, and then updates each block in turn.
func Alternate(blocks []Block, inertia func(k int) float32, arena *vec.Arena) (step func(k int)) {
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
		for _, block := range blocks {
			block.Update()
		}
	}
}

// Shuffled wraps a step of Alternate, so that it takes the same blocks in a new order each time.
func Shuffled(step func(k int), blocks []Block, seed uint64) func(k int) {
	random := rand.New(rand.NewPCG(seed, 0))
	swap := func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] }
	return func(k int) {
		random.Shuffle(len(blocks), swap)
		step(k)
	}
}
