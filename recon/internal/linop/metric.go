package linop

import (
	"context"

	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Metric is a positive definite Q ⪰ AᵀA + c·LᵀL that is cheap to invert; the closer, the better.
type Metric interface {
	// Descend adds d = Q⁻¹(Aᵀv + r) to x, and keeps ax equal to Ax. It destroys v and r.
	Descend(x, ax, v, r []float32, c float32)
}

// Preconditioned is an operator that knows a better metric than its Bound gives.
type Preconditioned interface {
	Operator
	// Metric returns one that cuts its work short once ctx is cancelled.
	Metric(ctx context.Context, l *Transform, arena *vec.Arena) Metric
}

// NewMetric returns the operator's own metric, or else Bound·I + c·LᵀL.
func NewMetric(ctx context.Context, a Operator, l *Transform, arena *vec.Arena) Metric {
	if own, has := a.(Preconditioned); has {
		return own.Metric(ctx, l, arena)
	}
	if l.Filters.Bound == 1 { // LᵀL is nearly the identity
		return NewScalar(a, l, arena)
	}
	shape := a.Domain()
	plan := fft.NewVolume(shape.slices(), shape.Rows, shape.Cols)
	return &boundMetric{
		a: a, gains: l.Gains, plan: plan, symbol: l.spectrum(plan, shape),
		step: arena.Floats(shape.Len()), spectra: arena.Floats(min(vec.Workers, shape.Planes) * plan.Len()), scratch: vec.NewScratch(),
	}
}

type boundMetric struct {
	a                            Operator
	plan                         *fft.Volume
	gains, symbol, step, spectra []float32
	scratch                      vec.Scratch

	x, r []float32
	c    float32
}

func (m *boundMetric) Descend(x, ax, v, r []float32, c float32) {
	m.a.Adjoint(m.step, v)
	m.x, m.r, m.c = x, r, c
	vec.Parallel(len(m.gains), m)
	m.a.Forward(ax, x)
}

func (m *boundMetric) Do(worker, i int) {
	n, bound := len(m.step)/len(m.gains), m.a.Bound()
	step, spectrum := vec.Part(m.step, i, n), vec.Part(m.spectra, worker, m.plan.Len())
	vec.Add(step, 1, m.r[i*n:])
	m.plan.Forward(spectrum, step)
	for at := 0; at < len(spectrum); at += vec.Chunk {
		q := m.scratch[worker][0][:min(vec.Chunk, len(spectrum)-at)]
		vec.Affine(q, m.c*m.gains[i]*m.gains[i], m.symbol[at:], bound)
		vec.Div(spectrum[at:at+len(q)], spectrum[at:], q)
	}
	m.plan.AddInverse(vec.Part(m.x, i, n), spectrum)
}

// NewScalar returns the Metric that is a multiple of the identity on each plane: a plain gradient step.
func NewScalar(a Operator, l *Transform, arena *vec.Arena) Metric {
	return &scalarMetric{a: a, l: l, step: arena.Floats(a.Domain().Len())}
}

type scalarMetric struct {
	a    Operator
	l    *Transform
	step []float32
}

func (m *scalarMetric) Descend(x, ax, v, r []float32, c float32) {
	m.a.Adjoint(m.step, v)
	n := m.a.Domain().Pixels()
	for i, gain := range m.l.Gains {
		length := 1 / (m.a.Bound() + c*gain*gain*m.l.Filters.Bound)
		vec.Accumulate(vec.Part(x, i, n), length, vec.Part(m.step, i, n), length, vec.Part(r, i, n))
	}
	m.a.Forward(ax, x)
}
