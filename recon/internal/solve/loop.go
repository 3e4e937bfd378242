package solve

import (
	"context"
	"errors"
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Algorithm is a way to solve a Problem, as the catalogue lists it.
type Algorithm struct {
	param.Entry
	// Effort is how many iterations it takes for each of ADMM's.
	Effort float64
	// Synthesis says that its unknowns are Haar coefficients, and not the image.
	Synthesis bool
	// Plan prepares that many iterations on p, or says why the algorithm does not fit it.
	Plan func(p *Problem, values param.Values, iterations int) (*Method, error)
}

// Method is an algorithm at work on one problem.
type Method struct {
	// Step does iteration k, counted from 0, and leaves its result in the problem's X.
	Step func(k int)
	// Objective is the function that the method minimises. For a penalty method, that includes the coupling.
	Objective func() float64
	// Ramp is the number of iterations during which the method changes its own parameters, and so must not be stopped.
	Ramp int
}

// Stop is the reason why a solve ended.
type Stop string

// The reasons to stop.
const (
	Converged Stop = "converged"
	Exhausted Stop = "iterations"
)

// ErrDiverged means that an iterate grew without bound.
var ErrDiverged = errors.New("the iteration diverged; try a weight nearer the automatic one, less inertia or another algorithm")

// Limits say when to stop.
type Limits struct {
	Iterations int
	Tolerance  float64 // on ‖xₖ − xₖ₋₁‖ / ‖xₖ‖; 0 runs every iteration
}

// Loop steps m until x settles or the iterations run out. It calls observe, if not nil, with the number of iterations done.
func Loop(ctx context.Context, m *Method, x []float32, limits Limits, arena *vec.Arena, observe func(done int)) (Stop, error) {
	// Every eighth chunk is enough to judge the change by.
	const stride = 8 * vec.Chunk
	previous := arena.Floats((len(x) + stride - 1) / stride * vec.Chunk)
	progress := func() (change, size float64) {
		for at := 0; at < len(x); at += stride {
			now := x[at:min(at+vec.Chunk, len(x))]
			difference := previous[at/stride*vec.Chunk:][:len(now)]
			vec.Add(difference, -1, now)
			change += vec.Dot(difference, difference)
			size += vec.Dot(now, now)
			copy(difference, now)
		}
		return change, size
	}
	progress()
	end := func(reason Stop) (Stop, error) {
		if !(vec.Dot(x, x) <= math.MaxFloat32) {
			return "", ErrDiverged
		}
		return reason, nil
	}
	for k := range limits.Iterations {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		m.Step(k)
		change, size := progress()
		if !(size <= math.MaxFloat32) {
			return "", ErrDiverged
		}
		if observe != nil {
			observe(k + 1)
		}
		if limits.Tolerance > 0 && k >= m.Ramp && size > 0 && change <= limits.Tolerance*limits.Tolerance*size {
			return end(Converged)
		}
	}
	return end(Exhausted)
}
