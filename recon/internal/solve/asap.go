package solve

import (
	"context"
	"errors"
	"slices"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// ASAP turns PALM around: in each block a gradient step on the regularizer, which must be smooth, and then the
// proximal map of the data term. From Nikolova and Tan, "Alternating proximal gradient descent for nonconvex
// regularised problems with multiconvex coupling terms".
type ASAP struct {
	Inertia Inertia
	// Smoothing is the radius over which a Problem's sharp φ is rounded at its tip; 0 shrinks it as the run goes.
	Smoothing float32
}

// Coupled is a block of a problem F + H, where F is smooth and sees this block alone, and H ties it to the data.
type Coupled struct {
	X []float32
	// Descent returns minus the gradient of F, and that gradient's Lipschitz constant.
	Descent func() (pull []float32, lipschitz float32)
	// Prox moves X to the proximal map of H, with step 1/c, at X + pull/c.
	Prox func(pull []float32, c float32)
}

// Fit implements Algorithm.
func (ASAP) Fit(f Form) error {
	if !f.Quadratic && !f.Proximal {
		return errors.New("it needs the proximal map of the data term, which is at hand only for Gaussian noise")
	}
	return nil
}

// Start implements Algorithm.
func (a ASAP) Start(ctx context.Context, posed Posed, iterations int) *Method {
	p, composite := posed.(*Problem)
	if !composite {
		b := posed.(*Blocks)
		return b.method(Alternate(ctx, a.blocks(b.Coupled()...), a.Inertia.schedule(), b.Arena))
	}
	smooth := *p
	rounded := &penalty.Smoothed{Penalty: p.Penalty, Radius: a.Smoothing}
	smooth.Penalty = rounded
	prior, pull := NewSmooth(&smooth.Prior, p.Arena), p.Arena.Floats(len(p.X))
	image := a.blocks(Coupled{X: p.X, Prox: p.dataProx(ctx), Descent: func() ([]float32, float32) {
		prior.Descent(pull, p.X)
		return pull, prior.Lipschitz()
	}})
	sweep := Alternate(ctx, append(image, p.modelBlock(ctx, true)...), a.Inertia.schedule(), p.Arena)
	m := smooth.method(sweep)
	if a.Smoothing == 0 && !p.Penalty.Quadratic() {
		tightness, ramp := continuation(iterations)
		m.Ramp, m.Step = ramp, p.bounded(func(k int) {
			rounded.Radius = p.Typical / tightness(k)
			sweep(k)
		})
	}
	return m
}

// blocks returns the updates x ← prox H(x − ∇F/c). The step is nearly the longest that descends, or half that under inertia.
func (a ASAP) blocks(coupled ...Coupled) (blocks []Block) {
	reach := float32(1.9)
	if a.Inertia != 0 {
		reach = 1
	}
	for _, b := range coupled {
		blocks = append(blocks, Block{State: [][]float32{b.X}, Update: func() {
			pull, lipschitz := b.Descent()
			b.Prox(pull, lipschitz/reach)
		}})
	}
	return blocks
}

// dataProx is Coupled's Prox for a quadratic data term.
// The operator's own metric gives it when all is observed; otherwise that preconditions conjugate gradients.
func (p *Problem) dataProx(ctx context.Context) func(pull []float32, c float32) {
	identity, roots := p.identity(), linop.Diagonal{Factors: p.Arena.Floats(len(p.Data.Weights)), Planes: p.Data.Planes()}
	metric := linop.NewMetric(ctx, p.A, identity, p.Arena)
	if slices.Min(p.Data.Weights) < 1 {
		metric = linop.NewIterative(ctx, linop.Compose(roots, p.A, p.Arena), identity, metric, 2, p.Arena)
	}
	ax, residual := p.Arena.Floats(p.A.Len()), p.Arena.Floats(p.A.Len())
	return func(pull []float32, c float32) {
		vec.Sqrt(roots.Factors, p.Data.Weights)
		p.A.Forward(ax, p.X)
		p.Data.Residual(residual, ax)
		roots.Forward(residual, residual)
		metric.Descend(p.X, ax, residual, pull, c)
	}
}
