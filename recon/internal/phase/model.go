package phase

import (
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// model is the problem of §4.1 in the BC-VMFB paper. Over the averages a and the details d of x, within bounds, it minimises
//
//	½‖√(|HWx|² + δ²) − z‖² + ϑa‖a − ω‖² + ϑd‖d‖₁,
//
// whose first term is the paper's F but for a constant.
type model struct {
	*shot
	prior
	h      geometry
	blocks []*block
	v      []float32 // Wx, as of the last compose

	// Field is HWx, except for the last block's change, which waits in patch until another block needs it.
	// Where there is no such block, the field is computed afresh: once a sweep, so that rounding cannot build up.
	field   []float32
	changed *block

	residual, patch, spare, before []float32
	chunk                          [vec.Chunk]float32
}

// prior is the settings of the model, for moduli over their unit.
type prior struct {
	bounds
	hold, mean, weight, delta float32 // ϑa, ω, ϑd, δ
}

// newModel starts from v, which it keeps.
func newModel(s *shot, h geometry, p prior, v []float32, blockSize int) *model {
	m := &model{shot: s, prior: p, h: h, blocks: newBlocks(s, blockSize), v: v, field: make([]float32, h.Len()), residual: make([]float32, h.Len())}
	var pixels, coefficients int
	for _, b := range m.blocks {
		pixels, coefficients = max(pixels, len(b.support)), max(coefficients, len(b.x))
		// The object is continued by its mean, so that its outline costs no details.
		patch := b.cut(v, s.Shape)
		vec.Affine(patch, 1, patch, -p.mean)
		b.analyse(b.x, patch)
		vec.Affine(b.x[:b.positions()], 1, b.x, p.mean)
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

// settle brings the field up to date.
func (m *model) settle() {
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
			m.settle()
			m.h.reach(b.area, compare)
			m.h.AdjointOn(patch, m.residual, b.area)
			b.analyse(descent, patch)
			copy(before, b.x)
			return descent
		},
		Prox: func(gamma float32) {
			m.prox(b, gamma)
			vec.Combine(before, 1, b.x, -1, before)
			b.synthesise(patch, before)
			m.changed = b
		},
	}
}

// prox is the paper's (61). The details' bounds are those that follow from the pixels'.
func (p prior) prox(b *block, gamma float32) {
	n := b.positions()
	for i, a := range b.x[:n] {
		pull := 2 * gamma * b.steps[i] * p.hold
		b.x[i] = (a + pull*p.mean) / (1 + pull)
	}
	for i := n; i < len(b.x); i++ {
		threshold := gamma * b.steps[i] * p.weight
		b.x[i] -= min(max(b.x[i], -threshold), threshold)
	}
	p.clip(b.x[:n])
	bounds{(p.low - p.high) / 2, (p.high - p.low) / 2}.clip(b.x[n:])
}

func (m *model) objective() float64 {
	m.compose()
	m.settle()
	sum := m.misfit(m.field, m.delta) / 2
	for _, b := range m.blocks {
		for _, a := range b.x[:b.positions()] {
			sum += float64(m.hold) * float64(a-m.mean) * float64(a-m.mean)
		}
		for _, d := range b.x[b.positions():] {
			sum += float64(m.weight) * float64(abs(d))
		}
	}
	return sum
}
