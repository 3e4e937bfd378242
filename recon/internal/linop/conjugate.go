package linop

import (
	"context"

	"resolvent/recon/internal/vec"
)

// ConjugateGradient solves Qd = r roughly, for a positive definite Q. Any number of steps lowers ½⟨d, Qd⟩ − ⟨r, d⟩.
type ConjugateGradient struct {
	multiply, precondition func(dst, x []float32)
	direction, product     []float32
}

// NewConjugateGradient takes the product with Q and, unless that is nil, one with a guess at its inverse.
// Both must keep their argument.
func NewConjugateGradient(n int, multiply, precondition func(dst, x []float32), arena *vec.Arena) *ConjugateGradient {
	if precondition == nil {
		precondition = func(dst, x []float32) { copy(dst, x) }
	}
	return &ConjugateGradient{multiply, precondition, arena.Floats(n), arena.Floats(n)}
}

// Solve adds d to x, and destroys r. It stops early once r is down to rounding, or ctx is cancelled.
func (cg *ConjugateGradient) Solve(ctx context.Context, x, r []float32, steps int) {
	const negligible = 1e-8 // of the first squared residual
	clear(cg.direction)
	first, previous := 0.0, 1.0
	for ; steps > 0 && ctx.Err() == nil; steps-- {
		cg.precondition(cg.product, r)
		size := vec.Dot(r, cg.product)
		if first = max(first, size); !(size > negligible*first) {
			return
		}
		vec.Combine(cg.direction, 1, cg.product, float32(size/previous), cg.direction)
		previous = size
		cg.multiply(cg.product, cg.direction)
		curvature := vec.Dot(cg.direction, cg.product)
		if !(curvature > 0) {
			return
		}
		vec.Add(x, float32(size/curvature), cg.direction)
		vec.Add(r, -float32(size/curvature), cg.product)
	}
}

// NewIterative returns a Metric that takes steps of conjugate gradients on AᵀA + c·LᵀL, preconditioned by guess.
func NewIterative(ctx context.Context, a, l Operator, guess Metric, steps int, arena *vec.Arena) Metric {
	n := a.Domain().Len()
	spare, measured, ignored, coefficients := arena.Floats(n), arena.Floats(a.Len()), arena.Floats(a.Len()), arena.Floats(l.Len())
	var weight float32
	multiply := func(dst, x []float32) {
		a.Forward(measured, x)
		a.Adjoint(dst, measured)
		l.Forward(coefficients, x)
		l.Adjoint(spare, coefficients)
		vec.Add(dst, weight, spare)
	}
	precondition := func(dst, r []float32) {
		clear(dst)
		clear(measured)
		copy(spare, r)
		guess.Descend(dst, ignored, measured, spare, weight)
	}
	cg := NewConjugateGradient(n, multiply, precondition, arena)
	return metricFunc(func(x, ax, v, r []float32, c float32) {
		weight = c
		a.Adjoint(spare, v)
		vec.Add(r, 1, spare)
		cg.Solve(ctx, x, r, steps)
		a.Forward(ax, x)
	})
}

type metricFunc func(x, ax, v, r []float32, c float32)

func (f metricFunc) Descend(x, ax, v, r []float32, c float32) { f(x, ax, v, r, c) }
