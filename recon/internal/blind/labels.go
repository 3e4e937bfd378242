package blind

import (
	"context"
	"image"
	"slices"

	"resolvent/recon/internal/vec"
)

// labelling is a Markov random field: a cost for each label in each cell, and one for neighbours whose labels differ.
type labelling struct {
	cells  image.Point
	costs  [][]float32 // by label and cell
	graded int         // so many labels come first and have an order; a step along it costs less than a jump
	step   float32     // as a share of a jump
	// jump returns the cost of unrelated labels in two neighbouring cells.
	jump func(a, b int) float32
}

// solve returns labels of a low total cost, by Kolmogorov's sequential tree-reweighted message passing.
func (m labelling) solve(ctx context.Context) ([]uint8, error) {
	const sweeps = 12 // forwards and backwards in turn
	n, count := m.cells.X*m.cells.Y, len(m.costs)
	moves := [4]image.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}
	messages, belief, labels := make([]float32, 4*n*count), make([]float32, count), make([]uint8, n)
	from := func(cell, side int) []float32 { return vec.Part(messages, 4*cell+side, count) }
	for sweep := range sweeps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i := range n {
			cell, ahead := i, 2*(sweep%2)
			if ahead > 0 {
				cell = n - 1 - i
			}
			for label := range belief {
				at := 4*cell*count + label
				belief[label] = m.costs[label][cell] + messages[at] + messages[at+count] + messages[at+2*count] + messages[at+3*count]
			}
			labels[cell] = uint8(slices.Index(belief, slices.Min(belief)))
			for side := ahead; side < ahead+2; side++ {
				if to := image.Pt(cell%m.cells.X, cell/m.cells.X).Add(moves[side]); to.In(image.Rectangle{Max: m.cells}) {
					message := from(to.Y*m.cells.X+to.X, side^2)
					vec.Combine(message, 0.5, belief, -1, from(cell, side))
					m.relax(message, m.jump(cell, to.Y*m.cells.X+to.X))
				}
			}
		}
	}
	return labels, nil
}

// relax lowers each label's cost to that of any other plus the change from it, and then all by the least.
func (m labelling) relax(costs []float32, jump float32) {
	least, step := slices.Min(costs), m.step*jump
	for i := 1; i < m.graded; i++ {
		costs[i] = min(costs[i], costs[i-1]+step)
	}
	for i := m.graded - 2; i >= 0; i-- {
		costs[i] = min(costs[i], costs[i+1]+step)
	}
	for i, cost := range costs {
		costs[i] = min(cost-least, jump)
	}
}
