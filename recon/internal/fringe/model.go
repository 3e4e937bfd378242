package fringe

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// model is the problem of §7.2 in the ASAP paper over its η, on one plane w with a mean of 1:
//
//	½‖x·g − w‖² + λ Σ φ(‖(Lx)ᵢ‖) + μλ Σ φ(|Dy|) + ν/2·⟨y, My⟩,   g = 1 + y,   0 ≤ g ≤ 2.
//
// In the paper, L differences across the fringes and D along them, and M stops their band.
// Our own M stops it only near their direction: that does the work of D at any angle, and without shortening the step.
type model struct {
	canvas
	data, mask     []float32 // w and 1 on the picture, zero in the margin
	scene, fringes factor
	arena          *vec.Arena
}

// factor is x or g.
type factor struct {
	values, other []float32
	low, high     float32
	regularizer
}

// terms are the choices within the model.
type terms struct {
	prior
	filters    *linop.Filters // L, or nil for the paper's
	paperModel bool           // the paper's M and D, in place of our M
	mu, nu     float32
}

func newModel(picture *grid.Grid, unit float32, p pattern, t terms, arena *vec.Arena) *model {
	below, right := p.margins()
	stopband := p.stopband()
	if t.paperModel {
		below, right, stopband = p.onAxis()
	}
	c := newCanvas(picture.Rows, picture.Cols, below, right)
	m := &model{canvas: c, data: arena.Floats(c.len()), mask: arena.Floats(c.len()), arena: arena}
	c.place(m.data, 1/unit, picture.Re)
	for row := range c.height {
		vec.Fill(c.row(m.mask, row), 1)
	}
	x, g := arena.Floats(c.len()), arena.Floats(c.len())
	m.scene = factor{values: x, other: g, low: -math.MaxFloat32, high: math.MaxFloat32}
	m.fringes = factor{values: g, other: x, low: 0, high: 2}
	stop, spectrum := c.filter(stopband, arena), arena.Floats(c.plan.Len())
	m.start(stop, spectrum)

	across := p.stride(c.cols)
	if t.filters == nil {
		m.scene.regularizer = m.differences(x, t.prior, across)
	} else {
		m.scene.regularizer = m.filtered(x, t.prior, t.filters)
	}
	m.fringes.regularizer = m.outOfBand(stop, spectrum, t.nu)
	if t.paperModel {
		m.fringes.regularizer = m.sum(m.fringes.regularizer, m.differences(g, prior{t.Penalty, t.mu * t.weight}, c.cols/across))
	}
	return m
}

// start takes the fringes from the picture's logarithm with a notch filter.
func (m *model) start(stop, spectrum []float32) {
	x, g := m.scene.values, m.fringes.values
	copy(g, m.data)
	logarithm(g)
	m.fillMargin(g)
	m.apply(x, stop, g, spectrum)
	vec.Combine(g, 1, g, -1, x)
	vec.Affine(g, 1, g, 1)
	m.fringes.bound(g)
	copy(x, m.data)
	m.divide(x, x)
	m.fillMargin(x)
}

// divide sets dst to w/g. Where g is nearly zero it tends to guess instead.
func (m *model) divide(dst, guess []float32) {
	const ridge = 0.003
	g := m.fringes.values
	inChunks(len(g), func(dst []float32, at int, squares, _ []float32) {
		vec.Mul(squares, g[at:], g[at:])
		vec.Affine(squares, 1, squares, ridge)
		vec.MulAdd(dst, g[at:], m.data[at:], ridge, guess[at:])
		vec.Div(dst, dst, squares)
	}).Run(dst, nil)
}

func (f *factor) bound(values []float32) {
	vec.AtLeast(values, values, f.low)
	vec.AtMost(values, values, f.high)
}

func (m *model) misfit() float64 {
	defer m.arena.Scope()()
	misfit := m.arena.Floats(m.len())
	vec.Mul(misfit, m.scene.values, m.fringes.values)
	vec.MulAdd(misfit, misfit, m.mask, -1, m.data)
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
