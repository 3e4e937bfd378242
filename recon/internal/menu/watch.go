package menu

import (
	"context"
	"time"

	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// Watch says how a solve is followed.
type Watch struct {
	Trace    bool
	Start    time.Time // of the trace, whose clock stands still while the objective is evaluated
	Scale    float64   // what the data were divided by
	Progress func(done int)
}

// Outcome is how a solve went.
type Outcome struct {
	Stop  solve.Stop
	Trace []task.TracePoint
}

// Loop is solve.Loop, with progress and a trace.
func (w Watch) Loop(ctx context.Context, method *solve.Method, x []float32, limits solve.Limits, arena *vec.Arena) (outcome Outcome, err error) {
	outcome.Stop, err = solve.Loop(ctx, method, x, limits, arena, func(done int) {
		if w.Trace {
			paused := time.Now()
			objective := method.Objective() * w.Scale * w.Scale
			outcome.Trace = append(outcome.Trace, task.TracePoint{Iteration: done, Seconds: paused.Sub(w.Start).Seconds(), Objective: objective})
			task.ShareTrace(ctx, outcome.Trace)
			w.Start = w.Start.Add(time.Since(paused))
		}
		w.Progress(done)
	})
	return outcome, err
}
