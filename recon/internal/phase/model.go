package phase

import (
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// model is the problem of §4.1 in the BC-VMFB paper: to minimise
//
//	½‖√(|HWx|² + δ²) − z‖² + R(x),
//
// whose first term is the paper's F but for a constant.
type model struct {
	*measurement
	prior  prior
	h      geometry
	delta  float32
	blocks []*block
	v      []float32 // Wx, as of the last compose

	// Field is HWx, except for the last block's change, which waits in patch until another block needs it.
	// Where there is no such block, the field is computed afresh: once a sweep, so that rounding cannot build up.
	field   []float32
	changed *block

	residual, patch, spare, before []float32
	chunk                          [vec.Chunk]float32
}

// prior is R, and the basis W whose coefficients it sees.
type prior interface {
	basis() *basis
	// start sets b's unknowns from its patch of an image, which it may destroy.
	start(b *block, patch []float32)
	// prepare is called with the image at the start of each sweep.
	prepare(v []float32)
	// prox applies to b the proximal map of gamma times a convex function that touches R at before, and lies above it.
	prox(b *block, before []float32, gamma float32)
	value(blocks []*block, v []float32) float64
}

// newModel starts from v, which it keeps.
func newModel(s *measurement, h geometry, p prior, delta float32, v []float32, blockSize int) *model {
	m := &model{
		measurement: s, prior: p, h: h, delta: delta, blocks: newBlocks(s, p.basis(), blockSize),
		v: v, field: make([]float32, h.Len()), residual: make([]float32, h.Len()),
	}
	var pixels, coefficients int
	for _, b := range m.blocks {
		pixels, coefficients = max(pixels, len(b.support)), max(coefficients, len(b.x))
		p.start(b, b.cut(v, s.Shape))
	}
	m.patch, m.spare, m.before = make([]float32, pixels), make([]float32, coefficients), make([]float32, coefficients)
	return m
}

// compose brings v up to date, and has the field computed afresh when it is next needed.
func (m *model) compose() {
	m.changed = nil
	clear(m.v)
	for _, b := range m.blocks {
		patch := m.patch[:len(b.support)]
		b.synthesise(patch, b.x)
		b.eachRow(patch, m.v, m.Shape, func(patch, plane []float32) { vec.Add(plane, 1, patch) })
	}
}

// updateField brings the field up to date.
func (m *model) updateField() {
	if b := m.changed; b != nil {
		m.h.AddFrom(m.field, m.patch[:len(b.support)], b.area)
		m.changed = nil
		return
	}
	m.compose()
	m.h.Forward(m.field, m.v)
}

// coordinates returns b for the solver. An update of it touches only the measurements that see its area.
func (m *model) coordinates(b *block) solve.Coordinates {
	patch, descent, before := m.patch[:len(b.support)], m.spare[:len(b.x)], m.before[:len(b.x)]
	compare := func(from, to int) { m.rescale(m.residual, m.field, from, to, m.delta, -1, &m.chunk) }
	return solve.Coordinates{
		X: b.x, Steps: b.steps,
		Descent: func() []float32 {
			first := m.changed == nil
			if m.updateField(); first {
				m.prior.prepare(m.v)
			}
			m.h.eachRange(b.area, compare)
			m.h.AdjointOn(patch, m.residual, b.area)
			b.analyse(descent, patch)
			copy(before, b.x)
			return descent
		},
		Prox: func(gamma float32) {
			m.prior.prox(b, before, gamma)
			vec.Combine(before, 1, b.x, -1, before)
			b.synthesise(patch, before)
			m.changed = b
		},
	}
}

func (m *model) objective() float64 {
	m.changed = nil
	m.updateField()
	return m.misfit(m.field, m.delta)/2 + m.prior.value(m.blocks, m.v)
}
