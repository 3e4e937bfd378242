package menu

import (
	"cmp"
	"context"
	"math"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
)

// Level is what a task has found out about its data, after dividing them by Scale.
type Level struct {
	Scale  float64
	Weight float64 // the best λ for total variation
	Edge   float64 // the size of an ordinary gradient
	// Noise and Grain are for solve.Adaptive.
	Noise, Grain float64
	// Outlier, if not 0, is the residual at which an observation loses half its weight.
	Outlier float64
	// Tolerance, if not 0, replaces the usual one of ADMM.
	Tolerance float64
	// Gains say how hard each plane is regularized. Nil is alike.
	Gains []float32
	// Colour says that the first plane is brightness, and that the others hold less detail, and so settle early.
	Colour bool
}

// Choice is a regularizer and an algorithm, with nothing left automatic. It is safe for concurrent use.
type Choice struct {
	// Weight is Level's, times whatever the user asked for.
	Weight float64

	defaults  Defaults
	values    param.Values
	level     Level
	penalty   penalty.Penalty
	filters   *linop.Filters
	row       *Algorithm
	tuning    Tuning
	algorithm solve.Algorithm
	loop      solve.Loop
	separate  bool // each band is a group of its own
	rounds    int

	lambda, typical float64
}

const (
	// In the synthesis form a few large coefficients do the work of many small ones, so the ordinary size and the weight are these many times more.
	synthesisSize, synthesisWeight = 6, 5
	// tolerance is ADMM's. Slower algorithms change less in an iteration, and get less.
	tolerance = 2e-4
	// usualRho is ADMM's best ρ at Defaults.UsualWeight. It goes with the root of the weight.
	usualRho = 0.1
	// Colour moves for this share of ADMM's iterations, and for no fewer than so many. That costs a photograph 0.02 dB.
	colourShare, colourLeast = 0.4, 8
	// On completed data, this share of the usual iterations gets as far, and colour moves for that share of those, or so many at least.
	completedShare, completedColourShare, completedColourLeast = 0.4, 0.25, 2
	// Below this share of the usual weight, the data are clean enough to gain from more, with that power of the weight.
	cleanShare, cleanPower = 0.4, -0.4
)

// Choose reads the settings that Params describes.
func (d Defaults) Choose(values param.Values, level Level) *Choice {
	values = values.Recording()
	kind := param.Pick(Penalties, values.Text["reg"], nil)
	c := &Choice{defaults: d, values: values, level: level, row: Chosen(values), separate: kind.Separate}
	boost := 1.0
	if c.row.Synthesis {
		d.Transform, level.Edge, boost = linop.Haar, level.Edge*synthesisSize, synthesisWeight
	}
	c.filters = param.Pick(Transforms, values.Text["on"], d.Transform)
	values.Record("on", c.filters.Name)
	group := c.filters.Group
	if kind.Separate {
		group = 1
	}
	size := c.filters.Size * math.Sqrt(float64(group)/float64(c.filters.Group))
	if kind == Adaptive {
		c.rounds = d.Rounds
	}
	c.loop = solve.Loop{
		Iterations: int(values.NumberOr("iters", float64(d.Iterations)*c.row.Effort)),
		Tolerance:  values.NumberOr("tol", cmp.Or(level.Tolerance, tolerance)/c.row.Effort), Span: d.Span, Scale: level.Scale,
	}
	c.typical = level.Edge * size
	c.penalty = kind.New(values, c.typical)

	// Every regularizer gets the weight at which it pulls on an ordinary picture as hard as total variation does.
	pull := penalty.Slope(c.penalty, c.typical) * size * float64(c.filters.Bands/group) / boost
	units := math.Pow(level.Scale, 2-c.penalty.Degree()) // turns a weight for the scaled data into one for the input
	automatic := min(max(values.Number("strength")*level.Weight/pull*units, weightParam.Min), weightParam.Max)
	c.lambda = values.NumberOr(weightParam.Name, automatic) / units
	c.Weight = c.lambda * pull

	c.tuning = Tuning{Scale: level.Scale, ADMM: solve.ADMM{Rho: float32(min(1, usualRho*math.Sqrt(c.Weight/d.UsualWeight)))}}
	if level.Colour && c.loop.Tolerance > 0 {
		c.tuning.Settled = max(int(colourShare*float64(c.loop.Iterations)), colourLeast)
	}
	if c.algorithm = c.row.New(values, c.tuning); level.Outlier > 0 {
		c.algorithm = solve.Robust{Algorithm: c.algorithm, Scale: float32(level.Outlier)}
	}
	return c
}

// Values returns the settings as they are used.
func (c *Choice) Values() map[string]string { return c.values.Recording().Used }

// Solve gives p the prior, and solves it. It calls progress after each iteration, with the fraction done.
// Trace is as for solve.Loop.
func (c *Choice) Solve(ctx context.Context, p *solve.Problem, trace func([]solve.TracePoint), progress func(float64)) (solve.Outcome, error) {
	if c.setPrior(p); c.row == ADMM && p.Complete() {
		c = c.onCompleted()
	}
	steps := float64(c.loop.Iterations + c.rounds + 1)
	outcome, err := c.minimise(ctx, p, trace, func(done int) { progress(float64(done) / steps) })
	if err != nil || c.rounds == 0 {
		return outcome, err
	}
	more := math.Sqrt(c.Weight / c.level.Weight) // the noise that the user's weight implies, over that which was found
	pass := solve.Adaptive{Noise: float32(more * c.level.Noise), Grain: float32(math.Sqrt(more) * c.level.Grain), Rho: c.tuning.Rho, Colour: c.level.Colour}
	loop := solve.Loop{Iterations: c.rounds, Progress: func(done int) { progress(float64(c.loop.Iterations+done) / steps) }}
	_, err = loop.Solve(ctx, pass, p, p.Arena)
	return outcome, err
}

// onCompleted returns the choice of ADMM for completed data. That stops early, unless the settings ask for more than is usual.
func (c *Choice) onCompleted() *Choice {
	quick := *c
	if usual := c.defaults.Iterations; c.loop.Tolerance > 0 && c.loop.Iterations <= usual {
		more := math.Pow(min(c.Weight/(cleanShare*c.defaults.UsualWeight), 1), cleanPower)
		quick.loop.Iterations = int(min(float64(c.loop.Iterations), more*completedShare*float64(usual)))
	}
	if c.tuning.Settled > 0 && c.rounds > 0 { // the adaptive pass then moves it again
		quick.algorithm = solve.ADMM{Settled: max(int(completedColourShare*float64(quick.loop.Iterations)), completedColourLeast)}
	}
	return &quick
}

func (c *Choice) setPrior(p *solve.Problem) {
	p.Prior = solve.Prior{
		Weight: float32(c.lambda), Penalty: c.penalty, Typical: float32(c.typical), Project: p.Project,
		Transform: linop.NewTransform(c.filters, p.A.Domain(), c.level.Gains, p.Arena),
	}
	if c.separate {
		p.Transform.Group = 1
	}
}

func (c *Choice) minimise(ctx context.Context, p *solve.Problem, trace func([]solve.TracePoint), progress func(done int)) (solve.Outcome, error) {
	defer p.Arena.Scope()()
	loop := c.loop
	loop.Trace, loop.Progress = trace, progress
	return loop.Solve(ctx, c.algorithm, p, p.Arena)
}
