package paper

import (
	"context"
	"errors"
	"time"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// progress is a stretch of an experiment's progress bar.
type progress struct {
	reporter    *task.Reporter
	slot        int // the reporter's part, where runs go side by side
	from, width float64
	stage       string
}

func (p progress) report(done float64) { p.reporter.Report(p.slot, p.from+done*p.width, p.stage, nil) }

func (p progress) between(from, to float64) progress {
	p.from, p.width = p.from+from*p.width, (to-from)*p.width
	return p
}

// part returns the i-th of n equal stretches.
func (p progress) part(i, n int) progress {
	return p.between(float64(i)/float64(n), float64(i+1)/float64(n))
}

func (p progress) named(stage string) progress {
	p.stage = stage
	return p
}

// merged returns a reporter whose whole run is this stretch.
func (p progress) merged() *task.Reporter {
	return task.NewReporter(func(state task.Progress) { p.report(state.Fraction) })
}

// iterate is the state of a run after some iterations.
type iterate struct {
	*solve.Method
	iteration int
	seconds   float64 // since the algorithm was started, without the visits
}

// eachIterate runs an algorithm, and calls visit after each iteration until that returns false.
func eachIterate(ctx context.Context, a solve.Algorithm, posed solve.Posed, iterations int, p progress, visit func(iterate) (more bool)) error {
	running, stop := context.WithCancel(ctx)
	defer stop()
	start := time.Now()
	method := a.Start(running, posed, iterations)
	_, err := solve.Loop{Iterations: iterations, Progress: func(done int) {
		paused := time.Now()
		if !visit(iterate{method, done, paused.Sub(start).Seconds()}) {
			stop()
		}
		p.report(float64(done) / float64(iterations))
		start = start.Add(time.Since(paused))
	}}.Run(running, method, &vec.Arena{})
	if errors.Is(err, context.Canceled) {
		return ctx.Err()
	}
	return err
}

// settings are a task's, by name.
type settings = map[string]string

func simulate(t *task.Task, scene *grid.Grid, s settings) (*task.Simulation, error) {
	values, err := param.Resolve(t.Simulator.Params, s, nil)
	if err != nil {
		return nil, err
	}
	return t.Simulate(scene, values)
}

// runTask runs t with a trace.
func runTask(ctx context.Context, t *task.Task, in task.Input, s settings, p progress) (*task.Result, error) {
	values, err := param.Resolve(t.Params, s, nil)
	if err != nil {
		return nil, err
	}
	return t.Run(ctx, task.Request{Input: in, Values: values, Trace: true, Reporter: p.merged()})
}
