package menu

import (
	"context"
	"maps"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
)

// Correct is Solve for a problem with a Model, without the adaptive pass. The image comes first, by ADMM, as the model
// would otherwise be fitted to a blurred one. Where the chosen algorithm cannot correct a model, CPALM does.
func (c *Choice) Correct(ctx context.Context, p *solve.Problem, gains []float32, progress func(float64)) error {
	if c.rounds > 0 {
		c = c.edgesOnly()
	}
	c.complete(p, gains)
	known := *p
	known.Model = nil
	if _, err := c.with(solve.ADMM, 20).minimise(ctx, &known, false, func(int) { progress(0) }); err != nil {
		return err
	}
	joint := func(c *Choice) error {
		_, err := c.minimise(ctx, p, false, func(done int) { progress(float64(done) / float64(c.limits.Iterations)) })
		return err
	}
	if c.algorithm == solve.ADMM {
		return joint(c.with(solve.CPALM, 40))
	}
	return joint(c)
}

// edgesOnly stands in for the adaptive regularizer. One that keeps texture is cheaper for a blurred image than for
// a sharp one, and so pulls the PSF towards a point.
func (c *Choice) edgesOnly() *Choice {
	values := param.Values{Text: maps.Clone(c.values.Text)}
	values.Text["epsilon"], values.Text["weight"] = Format(c.level.Edge/3), param.Auto
	values.Text["strength"] = Format(3 * c.Weight / c.level.Weight)
	d := c.defaults
	d.Transform = linop.Gradient
	return d.Choose(values, c.level)
}

// with returns the same problem for another algorithm, at its defaults.
func (c *Choice) with(algorithm *solve.Algorithm, iterations int) *Choice {
	other := *c
	other.algorithm, other.limits = algorithm, solve.Limits{Iterations: iterations}
	other.values, _ = param.Resolve(algorithm.Params, nil, nil)
	return &other
}
