package menu

import (
	"context"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
)

// Correct is Solve for a problem with a Model, without the adaptive pass. The image comes first, by ADMM, as the model
// would otherwise be fitted to a blurred one. Where the chosen algorithm cannot correct a model, CPALM does.
func (c *Choice) Correct(ctx context.Context, p *solve.Problem, gains []float32, progress func(float64)) error {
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

// with returns the same problem for another algorithm, at its defaults.
func (c *Choice) with(algorithm *solve.Algorithm, iterations int) *Choice {
	other := *c
	other.algorithm, other.limits = algorithm, solve.Limits{Iterations: iterations}
	other.values, _ = param.Resolve(algorithm.Params, nil, nil)
	return &other
}
