package solve

import "context"

// Robust is an algorithm on a Problem that lowers the weight of the observations that its iterate misses by about Scale or more.
// It waits for a quarter of the iterations, as at first every edge is missed.
type Robust struct {
	Algorithm
	Scale float32
}

// reweighing is the number of iterations from one update of the weights to the next. Each costs an evaluation of A.
const reweighing = 4

// Start implements Algorithm.
func (a Robust) Start(ctx context.Context, posed Posed, iterations int) *Method {
	p, m := posed.(*Problem), a.Algorithm.Start(ctx, posed, iterations)
	ax, reweigh, step := p.Arena.Floats(p.A.Len()), p.Data.Robust(a.Scale, p.Arena), m.Step
	m.Step = func(k int) {
		if k > iterations/4 && k%reweighing == 0 {
			p.A.Forward(ax, p.X)
			reweigh(ax)
		}
		step(k)
	}
	return m
}
