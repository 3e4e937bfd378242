package menu

import (
	"context"
	"maps"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
)

// The iterations of Correct: ADMM's on the image alone, and CPALM's where it stands in.
const imageIterations, jointIterations = 20, 40

// Correct is Solve for a problem with a Model, without the adaptive pass. The image comes first, by ADMM, as the model
// would otherwise be fitted to a blurred one. Where the chosen algorithm cannot correct a model, CPALM does.
func (c *Choice) Correct(ctx context.Context, p *solve.Problem, progress func(float64)) error {
	if c.rounds > 0 {
		c = c.edgesOnly()
	}
	c.setPrior(p)
	known := *p
	known.Model = nil
	if _, err := c.with(ADMM, param.Values{}, solve.Loop{Iterations: imageIterations}).minimise(ctx, &known, nil, func(int) { progress(0) }); err != nil {
		return err
	}
	joint := c.with(c.row, c.values, c.loop)
	if c.row.Fit(solve.Form{Composite: true, Haar: true, Quadratic: true, Model: true}) != nil {
		joint = c.with(CPALM, param.Values{}, solve.Loop{Iterations: jointIterations})
	}
	_, err := joint.minimise(ctx, p, nil, func(done int) { progress(float64(done) / float64(joint.loop.Iterations)) })
	return err
}

// edgesOnly stands in for the adaptive regularizer. One that keeps texture is cheaper for a blurred image than for
// a sharp one, and so pulls the PSF towards a point.
func (c *Choice) edgesOnly() *Choice {
	const starker = 3 // times the weight, with a knee as many times lower
	values := param.Values{Text: maps.Clone(c.Values())}
	values.Text["epsilon"], values.Text["weight"] = param.Format(c.level.Edge/starker), param.Auto
	values.Text["strength"] = param.Format(starker * c.Weight / c.level.Weight)
	if c.filters == c.defaults.Transform {
		values.Text["on"] = linop.Gradient.Name
	}
	return c.defaults.Choose(values, c.level)
}

// with returns the same problem for the joint step, by an algorithm with these settings.
func (c *Choice) with(row *Algorithm, values param.Values, loop solve.Loop) *Choice {
	other, tuning := *c, c.tuning
	tuning.Refining, values.Used = true, nil
	other.algorithm, other.loop = row.New(values, tuning), loop
	return &other
}
