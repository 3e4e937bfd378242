package fringe

import (
	"math"
	"sync"

	"resolvent/recon/grid"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// model is the problem of §7.2 in the ASAP paper, on one plane w with a mean of 1:
//
//	½‖x·g − w‖² + λ Σ φ(|Dx|) + ½⟨y, My⟩,   g = 1 + y,   0 ≤ g ≤ 2.
//
// D differences across the fringes. M stops their band, as in the paper, but only near their direction: that does the
// work of the paper's differences along the rows at any angle, and without shortening the step.
type model struct {
	canvas
	data, seen     []float32 // w and 1 on the picture, zero in the margin
	scene, fringes factor
	arena          *vec.Arena
}

// factor is x or g, with its regularizer.
type factor struct {
	values, other []float32
	low, high     float32
	// descent sets pull to minus the regularizer's gradient.
	descent   func(pull []float32)
	lipschitz float32
	cost      func() float64
}

// prior is λφ.
type prior struct {
	penalty.Penalty
	weight float32
}

func newModel(picture *grid.Grid, unit float32, p pattern, smooth prior, arena *vec.Arena) *model {
	below, right := p.reach()
	c := newCanvas(picture.Rows, picture.Cols, below, right)
	m := &model{canvas: c, data: arena.Floats(c.len()), seen: arena.Floats(c.len()), arena: arena}
	c.place(m.data, 1/unit, picture.Re)
	for row := range c.height {
		vec.Fill(c.row(m.seen, row), 1)
	}
	x, g := arena.Floats(c.len()), arena.Floats(c.len())
	m.scene = factor{values: x, other: g, low: -math.MaxFloat32, high: math.MaxFloat32}
	m.fringes = factor{values: g, other: x, low: 0, high: 2}
	stop, spectrum := c.filter(p.stopband(), arena), arena.Floats(c.plan.Len())
	m.start(stop, spectrum)
	m.penaliseSlopes(smooth, p.stride(c.cols))
	m.penaliseSpectrum(stop, spectrum)
	return m
}

// start takes the fringes from the picture's logarithm with a notch filter.
func (m *model) start(stop, spectrum []float32) {
	x, g := m.scene.values, m.fringes.values
	copy(g, m.data)
	logarithm(g)
	m.bridge(g)
	m.apply(x, stop, g, spectrum)
	vec.Combine(g, 1, g, -1, x)
	vec.Affine(g, 1, g, 1)
	m.fringes.bound(g)
	copy(x, m.data)
	m.divide(x, x)
	m.bridge(x)
}

// divide sets dst to w/g. Where g is nearly zero it leans on guess instead.
func (m *model) divide(dst, guess []float32) {
	const trust = 0.003
	g := m.fringes.values
	inChunks(len(g), func(dst []float32, at int, squares, _ []float32) {
		vec.Mul(squares, g[at:], g[at:])
		vec.Affine(squares, 1, squares, trust)
		vec.MulAdd(dst, g[at:], m.data[at:], trust, guess[at:])
		vec.Div(dst, dst, squares)
	}).Run(dst, nil)
}

func (f *factor) bound(values []float32) {
	vec.AtLeast(values, values, f.low)
	vec.AtMost(values, values, f.high)
}

func (m *model) penaliseSlopes(smooth prior, stride int) {
	x, steepest := m.scene.values, []float32{0}
	smooth.Tangent(steepest, steepest)
	m.scene.lipschitz = 4 * smooth.weight * steepest[0]

	// flow[stride+i] is λφ′ of the difference from pixel i to the next, and has zeros at both ends.
	flow := m.arena.Floats(len(x) + stride)
	differentiate := inChunks(len(x)-stride, func(_ []float32, at int, slope, size []float32) {
		vec.Combine(slope, 1, x[at+stride:], -1, x[at:])
		vec.Mul(size, slope, slope)
		vec.Sqrt(size, size)
		smooth.Tangent(size, size)
		vec.Mul(flow[stride+at:][:len(slope)], slope, size)
	})
	gather := inChunks(len(x), func(pull []float32, at int, _, _ []float32) {
		vec.Combine(pull, smooth.weight, flow[at+stride:], -smooth.weight, flow[at:])
	})
	m.scene.descent = func(pull []float32) {
		differentiate.Run(pull, nil)
		gather.Run(pull, nil)
	}
	table := sync.OnceValue(func() *table { return tabulate(smooth) })
	m.scene.cost = func() (sum float64) {
		phi := table()
		for i, next := range x[stride:] {
			sum += float64(phi.at(next - x[i]))
		}
		return float64(smooth.weight) * sum
	}
}

func (m *model) penaliseSpectrum(stop, spectrum []float32) {
	g := m.fringes.values
	m.fringes.lipschitz = 1
	finish := inChunks(len(g), func(pull []float32, _ int, _, _ []float32) { vec.Affine(pull, -1, pull, 1) }) // M keeps a constant
	m.fringes.descent = func(pull []float32) {
		m.apply(pull, stop, g, spectrum)
		finish.Run(pull, nil)
	}
	m.fringes.cost = func() float64 {
		defer m.arena.Scope()()
		y, stopped := m.arena.Floats(len(g)), m.arena.Floats(len(g))
		vec.Affine(y, 1, g, -1)
		m.apply(stopped, stop, y, spectrum)
		return vec.Dot(y, stopped) / 2
	}
}

func (m *model) misfit() float64 {
	defer m.arena.Scope()()
	misfit := m.arena.Floats(m.len())
	vec.Mul(misfit, m.scene.values, m.fringes.values)
	vec.MulAdd(misfit, misfit, m.seen, -1, m.data)
	return vec.Dot(misfit, misfit) / 2
}

func (m *model) objective() float64 { return m.misfit() + m.scene.cost() + m.fringes.cost() }

// inChunks returns a parallel loop over the first n elements of its destination. Visit gets a chunk of that,
// where it starts, and two spare chunks of its length.
func inChunks(n int, visit func(dst []float32, at int, a, b []float32)) *vec.Pass {
	const run = 16 * vec.Chunk
	scratch := vec.NewScratch()
	return vec.NewPass((n+run-1)/run, func(dst, _ []float32, worker, part int) {
		for at := part * run; at < min(n, (part+1)*run); at += vec.Chunk {
			size := min(vec.Chunk, n-at)
			visit(dst[at:at+size], at, scratch[worker][0][:size], scratch[worker][1][:size])
		}
	})
}
