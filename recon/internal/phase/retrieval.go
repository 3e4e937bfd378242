package phase

import (
	"context"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// Retrieval is a measurement with its model, at the first guess or wherever an algorithm has taken it since.
type Retrieval struct {
	*model
	scales  scales
	noise   float64 // as found, over the moduli's unit
	within  bounds
	jointly bool // the metric is the paper's own
}

// NewRetrieval reads the task's settings, and reports the progress of the first guess.
func NewRetrieval(ctx context.Context, in task.Input, values param.Values, progress func(float64)) (*Retrieval, error) {
	s, err := read(in, values.Grids["support"])
	if err != nil {
		return nil, err
	}
	h, unit := s.geometry(), float64(s.unit)
	low, high := values.IntervalOr("bounds", 0, 1e30)
	r := &Retrieval{within: bounds{float32(max(low/unit, -1e30)), float32(min(high/unit, 1e30))}, jointly: values.Text[metricParam.Name] == "paper"}
	v, noise, err := h.guess(ctx, s, r.within, progress)
	if err != nil {
		return nil, err
	}
	r.noise, r.scales = noise, newScales(s, h, v, noise)
	delta := min(values.NumberOr("smoothing", r.scales.noise/10*unit)/unit, 1e15)
	r.model = newModel(s, h, choosePrior(values, s, r.scales, r.within), float32(delta), v, int(values.NumberOr("block", float64(h.defaults().block))))
	return r, nil
}

// Blocks poses the model for an algorithm. Its objective is for moduli over their Unit.
func (r *Retrieval) Blocks() *solve.Blocks { return r.pose(r.jointly) }

// Unit is what the moduli were divided by.
func (r *Retrieval) Unit() float64 { return float64(r.unit) }

// Picture returns the image in the input's units. Coefficients within bounds may still add up to a pixel beyond them.
func (r *Retrieval) Picture() *grid.Grid {
	g := r.blank()
	copy(g.Re, r.v)
	r.within.clip(g.Re)
	vec.Mul(g.Re, g.Re, r.support)
	vec.Scale(g.Re, r.unit, g.Re)
	return g
}
