package linop

import "resolvent/recon/internal/vec"

// NewScalar returns the Metric that is a multiple of the identity on each plane: a plain gradient step.
func NewScalar(b Operator, l *Transform, arena *vec.Arena) Metric {
	return &scalarMetric{b: b, l: l, step: arena.Floats(b.Domain().Len())}
}

type scalarMetric struct {
	b    Operator
	l    *Transform
	step []float32
}

func (m *scalarMetric) Descend(x, bx, v, r []float32, c float32) {
	m.b.Adjoint(m.step, v)
	n := m.b.Domain().Pixels()
	for i, gain := range m.l.Gains {
		length := 1 / (m.b.Bound() + c*gain*gain*m.l.Filters.Bound)
		vec.Accumulate(vec.Part(x, i, n), length, vec.Part(m.step, i, n), length, vec.Part(r, i, n))
	}
	m.b.Forward(bx, x)
}
