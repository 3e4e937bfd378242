package phase

import (
	"context"
	"fmt"
	"maps"
	"math"
	"strconv"
	"time"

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
	h, unit := s.geometry(), float64(s.unit)
	low, high := r.Values.IntervalOr("bounds", 0, math.Inf(1))
	within := bounds{float32(max(low/unit, -1e30)), float32(min(high/unit, 1e30))}
	v, noise, err := h.guess(ctx, s, within, func(done float64) { r.Reporter.Report(0, 0.7*done, "searching for the phases", nil) })
	if err != nil {
		return nil, err
	}
	r.Reporter.Split(1)
	r.Reporter.Report(0, 0, "finding the step lengths", nil)

	used := decisions{r.Values, maps.Clone(r.Values.Text)}
	a, habits := param.Pick(algorithms, r.Values.Text["algo"], algorithm{}), h.habits()
	limits := solve.Limits{Iterations: used.integer("iters", habits.iterations*a.effort), Tolerance: used.number("tol", 1e-4/float64(a.effort))}
	gamma := 1.0
	if solve.Inertia(r.Values) == nil {
		gamma = 1.9
	}
	watch := menu.Watch{Trace: r.Trace, Start: time.Now(), Scale: unit}
	m := newModel(s, h, used.prior(s, v, noise, within), v, used.integer("block", habits.block))
	method, err := m.method(ctx, a, float32(used.number("step", gamma)), r.Values)
	if err != nil {
		return nil, err
	}
	patch := func() task.Patch { return task.Patch{Image: m.picture()} }
	watch.Progress = func(done int) {
		r.Reporter.Report(0, float64(done)/float64(limits.Iterations+1), "reconstructing", patch)
	}
	outcome, err := watch.Loop(ctx, method, m.v, limits, &vec.Arena{})
	if err == nil {
		err = ctx.Err() // the last sweep may have been cut short
	}
	if err != nil {
		return nil, err
	}
	r.Reporter.Report(0, 1, "reconstructing", patch)
	return &task.Result{Image: m.picture(), Values: used.text, Noise: noise * unit, Notes: m.notes(), Trace: outcome.Trace, Stop: string(outcome.Stop)}, nil
}

// decisions reads settings, and writes down what it made of the automatic ones.
type decisions struct {
	values param.Values
	text   map[string]string
}

func (d decisions) number(name string, automatic float64) float64 {
	x := d.values.NumberOr(name, automatic)
	d.text[name] = menu.Format(x)
	return x
}

func (d decisions) integer(name string, automatic int) int {
	n := int(d.values.NumberOr(name, float64(automatic)))
	d.text[name] = strconv.Itoa(n)
	return n
}

// prior weighs the penalties as the logarithms of a Gaussian and a Laplace density, whose widths follow the level of v.
func (d decisions) prior(s *shot, v []float32, noise float64, within bounds) prior {
	unit, area := float64(s.unit), vec.Dot(s.support, s.support)
	vec.Mul(v, v, s.support)
	level := max(math.Sqrt(vec.Dot(v, v)/area), 1e-12)
	noise = max(noise, 1e-5)
	variance := d.values.Number("strength") * noise * noise
	scaled := func(name string, automatic float64) float32 {
		return float32(min(max(d.number(name, automatic*unit)/unit, -1e15), 1e15))
	}
	return prior{
		bounds: within,
		hold:   float32(min(d.number("hold", 5*variance/(level*level)), 1e15)),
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
