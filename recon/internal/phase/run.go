package phase

import (
	"context"
	"fmt"
	"math"

	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func run(ctx context.Context, r task.Request) (*task.Result, error) {
	values := r.Values.Recording()
	p, err := NewRetrieval(ctx, r.Input, values, func(done float64) { r.Reporter.Report(0, 0.7*done, "searching for the phases", nil) })
	if err != nil {
		return nil, err
	}
	r.Reporter.Split(1)
	r.Reporter.Report(0, 0, "finding the step lengths", nil)

	row, effort, rounds := menu.Chosen(values), 1.0, 0
	if row == menu.BCFB { // its one step length is short for most blocks
		effort = 4
	}
	if values.Used["reg"] == menu.Adaptive.Name {
		rounds = adaptiveRounds
	}
	loop := solve.Loop{
		Iterations: int(values.NumberOr("iters", float64(p.h.defaults().iterations)*effort)), Tolerance: values.NumberOr("tol", 1e-4/effort),
		Trace: r.Tracer(true), Scale: float64(p.unit),
	}
	patch := func() task.Patch { return task.Patch{Image: p.Picture()} }
	loop.Progress = func(done int) {
		r.Reporter.Report(0, float64(done)/float64(loop.Iterations+rounds+1), "reconstructing", patch)
	}
	outcome, err := loop.Solve(ctx, row.New(values, menu.Tuning{}), p.Blocks(), &vec.Arena{})
	if err == nil && rounds > 0 {
		err = p.adapt(ctx, p.scales.noise*math.Sqrt(values.Number("strength")), func(done int) { loop.Progress(loop.Iterations + done) })
	}
	if err != nil {
		return nil, err
	}
	r.Reporter.Report(0, 1, "reconstructing", patch)
	return &task.Result{Image: p.Picture(), Values: values.Used, Noise: p.noise * float64(p.unit), Notes: p.notes(), Outcome: outcome}, nil
}

func (m *model) notes() []string {
	const suspect = 0.1 // of the moduli
	m.updateField()
	gap := math.Sqrt(m.misfit(m.field, 0) / float64(len(m.moduli)))
	notes := []string{fmt.Sprintf("The result's moduli differ from the measured ones by %.2f%%.", 100*gap)}
	if gap > suspect {
		notes[0] += " Unless they are that noisy, it is not the object: check the geometry and the support, and that they are not intensities."
	}
	if note := m.h.defaults().note; note != "" {
		notes = append(notes, note)
	}
	return notes
}
