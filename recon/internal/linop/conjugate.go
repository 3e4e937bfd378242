package linop

import "resolvent/recon/internal/vec"

// conjugate solves (BᵀB + c·LᵀL) d = Bᵀv + r roughly. Starting from zero, any number of steps lowers that quadratic.
type conjugate struct {
	b, l  Operator
	guess Metric
	steps int

	direction, preconditioned, product, spare []float32 // images
	measured, ignored, coefficients           []float32
}

// NewConjugate returns a Metric that takes steps of conjugate gradients, preconditioned by guess.
func NewConjugate(b, l Operator, guess Metric, steps int, arena *vec.Arena) Metric {
	n := b.Domain().Len()
	return &conjugate{
		b: b, l: l, guess: guess, steps: steps,
		direction: arena.Floats(n), preconditioned: arena.Floats(n), product: arena.Floats(n), spare: arena.Floats(n),
		measured: arena.Floats(b.Len()), ignored: arena.Floats(b.Len()), coefficients: arena.Floats(l.Len()),
	}
}

func (m *conjugate) Descend(x, bx, v, residual []float32, c float32) {
	m.b.Adjoint(m.spare, v)
	vec.Add(residual, 1, m.spare)
	clear(m.direction)
	previous := 1.0
	for range m.steps {
		clear(m.preconditioned)
		clear(v)
		copy(m.spare, residual)
		m.guess.Descend(m.preconditioned, m.ignored, v, m.spare, c)
		size := vec.Dot(residual, m.preconditioned)
		if !(size > 0) {
			return
		}
		vec.Combine(m.direction, 1, m.preconditioned, float32(size/previous), m.direction)
		previous = size

		m.b.Forward(m.measured, m.direction)
		m.l.Forward(m.coefficients, m.direction)
		curvature := vec.Dot(m.measured, m.measured) + float64(c)*vec.Dot(m.coefficients, m.coefficients)
		if !(curvature > 0) {
			return
		}
		step := float32(size / curvature)
		vec.Add(x, step, m.direction)
		vec.Add(bx, step, m.measured)
		m.b.Adjoint(m.product, m.measured)
		m.l.Adjoint(m.spare, m.coefficients)
		vec.Accumulate(residual, -step, m.product, -step*c, m.spare)
	}
}
