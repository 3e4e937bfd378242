package fringe

import (
	"sync"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// regularizer is a smooth function of one factor.
type regularizer struct {
	// descent sets dst to minus the gradient.
	descent   func(dst []float32)
	lipschitz float32
	cost      func() float64
}

// prior is λφ.
type prior struct {
	penalty.Penalty
	weight float32
}

// differences returns λ Σ φ of the differences between neighbours in u: down the columns, or along the rows if stride is 1.
func (m *model) differences(u []float32, smooth prior, stride int) regularizer {
	steepest := []float32{0}
	smooth.Tangent(steepest, steepest)

	// flow[stride+i] is φ′ of the difference from pixel i to the next, and is zero where there is no such pair.
	flow := m.arena.Floats(len(u) + stride)
	differentiate := inChunks(len(u)-stride, func(_ []float32, at int, slope, size []float32) {
		vec.Combine(slope, 1, u[at+stride:], -1, u[at:])
		vec.Mul(size, slope, slope)
		vec.Sqrt(size, size)
		smooth.Tangent(size, size)
		vec.Mul(flow[stride+at:][:len(slope)], slope, size)
	})
	gather := inChunks(len(u), func(dst []float32, at int, _, _ []float32) {
		vec.Combine(dst, smooth.weight, flow[at+stride:], -smooth.weight, flow[at:])
	})
	line := len(u) // no pair spans two lines
	if stride == 1 {
		line = m.cols
	}
	table := sync.OnceValue(func() *table { return tabulate(smooth) })
	return regularizer{
		lipschitz: 4 * smooth.weight * steepest[0],
		descent: func(dst []float32) {
			differentiate.Run(dst, nil)
			for start := line; start < len(u); start += line {
				flow[start] = 0
			}
			gather.Run(dst, nil)
		},
		cost: func() (sum float64) {
			phi := table()
			for start := 0; start < len(u); start += line {
				for i, next := range u[start+stride : start+line] {
					sum += float64(phi.at(next - u[start+i]))
				}
			}
			return float64(smooth.weight) * sum
		},
	}
}

// filtered returns λ Σ φ(‖(Lu)ᵢ‖).
func (m *model) filtered(u []float32, smooth prior, filters *linop.Filters) regularizer {
	l := linop.NewTransform(filters, linop.Shape{Planes: 1, Rows: m.rows, Cols: m.cols}, nil, m.arena)
	s := solve.NewSmooth(&solve.Prior{Weight: smooth.weight, Penalty: smooth.Penalty, Transform: l}, m.arena)
	return regularizer{descent: func(dst []float32) { s.Descent(dst, u) }, lipschitz: s.Lipschitz(), cost: func() float64 { return s.Value(u) }}
}

// outOfBand returns ν/2·⟨y, My⟩, where stop is M's spectrum.
func (m *model) outOfBand(stop, spectrum []float32, nu float32) regularizer {
	g := m.fringes.values
	finish := inChunks(len(g), func(dst []float32, _ int, _, _ []float32) { vec.Affine(dst, -nu, dst, nu) }) // M keeps a constant
	return regularizer{
		lipschitz: nu,
		descent: func(dst []float32) {
			m.apply(dst, stop, g, spectrum)
			finish.Run(dst, nil)
		},
		cost: func() float64 {
			defer m.arena.Scope()()
			y, stopped := m.arena.Floats(len(g)), m.arena.Floats(len(g))
			vec.Affine(y, 1, g, -1)
			m.apply(stopped, stop, y, spectrum)
			return float64(nu) * vec.Dot(y, stopped) / 2
		},
	}
}

func (m *model) sum(a, b regularizer) regularizer {
	second := m.arena.Floats(m.len())
	return regularizer{
		lipschitz: a.lipschitz + b.lipschitz,
		descent: func(dst []float32) {
			a.descent(dst)
			b.descent(second)
			vec.Add(dst, 1, second)
		},
		cost: func() float64 { return a.cost() + b.cost() },
	}
}
