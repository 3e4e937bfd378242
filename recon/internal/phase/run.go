package phase

import (
	"context"
	"fmt"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func run(ctx context.Context, r task.Request) (*task.Result, error) {
	s, err := read(r.Input, r.Values.Grids["support"])
	if err != nil {
		return nil, err
	}
	h, unit, values := s.geometry(), float64(s.unit), r.Values.Recording()
	low, high := values.IntervalOr("bounds", 0, 1e30)
	within := bounds{float32(max(low/unit, -1e30)), float32(min(high/unit, 1e30))}
	v, noise, err := h.guess(ctx, s, within, func(done float64) { r.Reporter.Report(0, 0.7*done, "searching for the phases", nil) })
	if err != nil {
		return nil, err
	}
	r.Reporter.Split(1)
	r.Reporter.Report(0, 0, "finding the step lengths", nil)

	row, habits, effort := menu.Chosen(values), h.habits(), 1.0
	if row == menu.BCFB { // its one step length is short for most blocks
		effort = 4
	}
	loop := solve.Loop{
		Iterations: int(values.NumberOr("iters", float64(habits.iterations)*effort)), Tolerance: values.NumberOr("tol", 1e-4/effort),
		Trace: r.Tracer(true), Scale: unit,
	}
	m := newModel(s, h, newPrior(values, s, v, noise, within), v, int(values.NumberOr("block", float64(habits.block))))
	patch := func() task.Patch { return task.Patch{Image: m.picture()} }
	loop.Progress = func(done int) {
		r.Reporter.Report(0, float64(done)/float64(loop.Iterations+1), "reconstructing", patch)
	}
	outcome, err := loop.Solve(ctx, row.New(values, menu.Tuning{}), m.pose(values.Text[metricParam.Name] == "paper"), &vec.Arena{})
	if err != nil {
		return nil, err
	}
	r.Reporter.Report(0, 1, "reconstructing", patch)
	return &task.Result{Image: m.picture(), Values: values.Used, Noise: noise * unit, Notes: m.notes(), Outcome: outcome}, nil
}

// newPrior weighs the penalties as the logarithms of a Gaussian and a Laplace density, whose widths follow the level of v.
func newPrior(values param.Values, s *shot, v []float32, noise float64, within bounds) prior {
	unit, area := float64(s.unit), vec.Dot(s.support, s.support)
	vec.Mul(v, v, s.support)
	level := max(math.Sqrt(vec.Dot(v, v)/area), 1e-12)
	noise = max(noise, 1e-5)
	variance := values.Number("strength") * noise * noise
	scaled := func(name string, automatic float64) float32 {
		return float32(min(max(values.NumberOr(name, automatic*unit)/unit, -1e15), 1e15))
	}
	return prior{
		bounds: within,
		hold:   float32(min(values.NumberOr("hold", 5*variance/(level*level)), 1e15)),
		weight: scaled("weight", 4*variance/level),
		mean:   min(max(scaled("mean", vec.Dot(v, s.support)/area), within.low), within.high),
		delta:  scaled("smoothing", noise/10),
	}
}

// picture returns the image in the input's units. Coefficients within bounds may still add up to a pixel beyond them.
func (m *model) picture() *grid.Grid {
	g := m.blank()
	copy(g.Re, m.v)
	m.clip(g.Re)
	vec.Mul(g.Re, g.Re, m.support)
	vec.Scale(g.Re, m.unit, g.Re)
	return g
}

func (m *model) notes() []string {
	m.settle()
	gap := math.Sqrt(m.misfit(m.field, 0) / float64(len(m.moduli)))
	notes := []string{fmt.Sprintf("The result's moduli differ from the measured ones by %.2f%%.", 100*gap)}
	if gap > 0.1 {
		notes[0] += " Unless they are that noisy, it is not the object: check the geometry and the support, and that they are not intensities."
	}
	if note := m.h.habits().note; note != "" {
		notes = append(notes, note)
	}
	return notes
}
