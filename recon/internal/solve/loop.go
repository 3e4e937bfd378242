package solve

import (
	"context"
	"errors"
	"math"
	"time"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Stop is the reason why a solve ended.
type Stop string

// The reasons to stop.
const (
	Converged Stop = "converged"
	Exhausted Stop = "iterations"
)

// ErrDiverged means that an iterate grew without bound.
var ErrDiverged = errors.New("the iteration diverged; try a weight nearer the automatic one, less inertia or another algorithm")

// TracePoint is the objective after one iteration.
type TracePoint struct {
	Iteration          int
	Seconds, Objective float64
}

// Outcome is how a solve went.
type Outcome struct {
	Stop  Stop
	Trace []TracePoint
}

// Loop drives a method. It alone decides when to stop, and reports progress, the trace, cancellation and divergence.
type Loop struct {
	Iterations int
	Tolerance  float64 // on ‖xₖ − xₖ₋₁‖ / ‖xₖ‖; 0 runs every iteration
	// Span, if above 1, is the number of iterations over which that change is averaged. Under a concave penalty an iterate
	// may jitter for ever, which cancels over a span, while a drift adds up.
	Span int
	// Progress, if set, gets the number of iterations done.
	Progress func(done int)
	// Trace, if set, has the objective evaluated after each iteration, off the clock. It may keep what it gets.
	Trace func([]TracePoint)
	// Scale is what the data were divided by. The trace undoes that.
	Scale float64
}

// Solve starts a on p, unless it does not fit, and runs it. The trace's clock includes the start.
func (l Loop) Solve(ctx context.Context, a Algorithm, p Posed, arena *vec.Arena) (Outcome, error) {
	if err := a.Fit(p.Form()); err != nil {
		return Outcome{}, &param.Error{Name: "algo", Reason: err.Error()}
	}
	start := time.Now()
	return l.run(ctx, a.Start(ctx, p, l.Iterations), start, arena)
}

// Run steps m until its iterate settles or the iterations run out.
func (l Loop) Run(ctx context.Context, m *Method, arena *vec.Arena) (Outcome, error) {
	return l.run(ctx, m, time.Now(), arena)
}

func (l Loop) run(ctx context.Context, m *Method, start time.Time, arena *vec.Arena) (Outcome, error) {
	outcome := Outcome{Stop: Exhausted}
	moved, first := newMovement(m.X, arena), vec.Dot(m.X, m.X)
	for k := 0; k < l.Iterations && outcome.Stop != Converged && ctx.Err() == nil; k++ {
		if m.Step(k); ctx.Err() != nil { // the step may have been cut short
			break
		}
		var change, size float64
		if span := max(l.Span, 1); (k+1)%span == 0 {
			if change, size = moved.measure(); !(size <= math.MaxFloat32) {
				return outcome, ErrDiverged
			}
			change /= float64(span * span)
		}
		if l.Trace != nil {
			paused := time.Now()
			outcome.Trace = append(outcome.Trace, TracePoint{k + 1, paused.Sub(start).Seconds(), m.Objective() * l.Scale * l.Scale})
			l.Trace(outcome.Trace[: k+1 : k+1])
			start = start.Add(time.Since(paused))
		}
		if l.Progress != nil {
			l.Progress(k + 1)
		}
		if l.Tolerance > 0 && k >= m.Ramp && size > 0 && change <= l.Tolerance*l.Tolerance*size {
			outcome.Stop = Converged
		}
	}
	if err := ctx.Err(); err != nil {
		return outcome, err
	}
	// No minimiser fits the data worse than black does. That takes an evaluation of A, which is spared unless X has grown.
	if last := vec.Dot(m.X, m.X); !(last <= math.MaxFloat32) || last > 2*first && m.Unexplained != nil && m.Unexplained() > 2 {
		return outcome, ErrDiverged
	}
	return outcome, nil
}

// movement follows every eighth chunk of an iterate, which is enough to judge its change by.
type movement struct{ x, previous []float32 }

const movementStride = 8 * vec.Chunk

func newMovement(x []float32, arena *vec.Arena) movement {
	m := movement{x, arena.Floats((len(x) + movementStride - 1) / movementStride * vec.Chunk)}
	m.measure()
	return m
}

// measure returns the squared norms of the change since the last call, and of the iterate.
func (m movement) measure() (change, size float64) {
	for at := 0; at < len(m.x); at += movementStride {
		now := m.x[at:min(at+vec.Chunk, len(m.x))]
		difference := m.previous[at/movementStride*vec.Chunk:][:len(now)]
		vec.Add(difference, -1, now)
		change += vec.Dot(difference, difference)
		size += vec.Dot(now, now)
		copy(difference, now)
	}
	return change, size
}
