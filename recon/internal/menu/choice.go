package menu

import (
	"context"
	"maps"
	"math"
	"strconv"
	"time"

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
}

// Choice is a regularizer and an algorithm, with nothing left automatic. It is safe for concurrent use.
type Choice struct {
	// Weight is Level's, times whatever the user asked for.
	Weight float64

	defaults      Defaults
	values        param.Values
	level         Level
	penalty       penalty.Penalty
	filters       *linop.Filters
	algorithm     *solve.Algorithm
	limits        solve.Limits
	group, rounds int

	lambda, typical float64
}

// Choose reads the settings that Params describes.
func (d Defaults) Choose(values param.Values, level Level) *Choice {
	kind := param.Pick(Penalties, values.Text["reg"], nil)
	c := &Choice{
		defaults: d, values: values, level: level,
		algorithm: param.Pick(Algorithms, values.Text["algo"], nil),
	}
	boost := 1.0
	if c.algorithm.Synthesis { // a few large coefficients then do the work of many small ones
		d.Transform = linop.Haar
		level.Edge *= 6
		boost = 5
	}
	c.filters = param.Pick(Transforms, values.Text["on"], d.Transform)
	if c.group = c.filters.Group; kind.Separate {
		c.group = 1
	}
	size := c.filters.Size * math.Sqrt(float64(c.group)/float64(c.filters.Group))
	if kind == adaptive {
		c.rounds = d.Rounds
	}
	c.limits = solve.Limits{
		Iterations: int(values.NumberOr("iters", float64(d.Iterations)*c.algorithm.Effort)),
		Tolerance:  values.NumberOr("tol", 2e-4/c.algorithm.Effort),
	}
	c.typical = level.Edge * size
	c.penalty = kind.New(values, c.typical)

	// Every regularizer gets the weight at which it pulls on an ordinary picture as hard as total variation does.
	pull := penalty.Slope(c.penalty, c.typical) * size * float64(c.filters.Bands/c.group) / boost
	c.lambda = values.NumberOr("weight", values.Number("strength")*level.Weight/pull*c.units()) / c.units()
	c.Weight = c.lambda * pull
	return c
}

// Settled returns a solve.Problem's Settled for a colour picture. Whoever sets the iterations gets them all.
func (c *Choice) Settled() int {
	if c.values.Text["iters"] != param.Auto {
		return 0
	}
	return c.limits.Iterations * 2 / 5
}

// units turns a weight for the scaled data into one for the input.
func (c *Choice) units() float64 { return math.Pow(c.level.Scale, 2-c.penalty.Degree()) }

// Values returns the settings as they are used.
func (c *Choice) Values() map[string]string {
	used := maps.Clone(c.values.Text)
	used["on"], used["iters"] = c.filters.Name, strconv.Itoa(c.limits.Iterations)
	used["weight"] = Format(c.lambda * c.units())
	used["tol"] = Format(c.limits.Tolerance)
	return used
}

// Format writes a setting that was decided automatically.
func Format(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }

// Solve completes p with the regularizer, which weighs each plane by its gain, and solves it.
// It calls progress after each iteration, with the fraction done.
func (c *Choice) Solve(ctx context.Context, p *solve.Problem, gains []float32, trace bool, progress func(float64)) (Outcome, error) {
	c.complete(p, gains)
	steps := float64(c.limits.Iterations + c.rounds + 1)

	outcome, err := c.minimise(ctx, p, trace, func(done int) { progress(float64(done) / steps) })
	if err != nil || c.rounds == 0 {
		return outcome, err
	}
	nudge := math.Sqrt(c.Weight / c.level.Weight)
	method := solve.Adaptive(p, float32(nudge*c.level.Noise), float32(math.Sqrt(nudge)*c.level.Grain))
	_, err = solve.Loop(ctx, method, p.X, solve.Limits{Iterations: c.rounds}, p.Arena, func(done int) {
		progress(float64(c.limits.Iterations+done) / steps)
	})
	return outcome, err
}

func (c *Choice) complete(p *solve.Problem, gains []float32) {
	p.Transform = linop.NewTransform(c.filters, p.Measure.Domain(), gains, p.Arena)
	p.Transform.Group = c.group
	p.Penalty, p.Weight, p.Typical, p.Scale = c.penalty, float32(c.lambda), float32(c.typical), c.level.Scale
}

func (c *Choice) minimise(ctx context.Context, p *solve.Problem, trace bool, progress func(done int)) (Outcome, error) {
	defer p.Arena.Scope()()
	watch := Watch{Trace: trace, Start: time.Now(), Scale: c.level.Scale, Progress: progress}
	method, err := c.algorithm.Plan(p, c.values, c.limits.Iterations)
	if err != nil {
		return Outcome{}, &param.Error{Name: "algo", Reason: err.Error()}
	}
	check := p.Guard()
	outcome, err := watch.Loop(ctx, method, p.X, c.limits, p.Arena)
	if err != nil {
		return outcome, err
	}
	return outcome, check()
}
