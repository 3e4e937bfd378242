package solve

import "context"

// SPA alternates one proximal-gradient step on the image with the exact minimum in the model. From Beck, Sabach and
// Teboulle, "An Alternating Semi-Proximal Method for Nonconvex Regularized Structured Total Least Squares Problems".
type SPA struct {
	DualSteps int // for each proximal map
	// Delta, if above 0, puts the constraint ‖Lx‖ ≤ δ in the place of the regularizer.
	Delta float32
	Norm  Norm
}

// Fit implements Algorithm.
func (SPA) Fit(f Form) error { return composite(f) }

// Start implements Algorithm.
func (a SPA) Start(ctx context.Context, posed Posed, _ int) *Method {
	p := posed.(*Problem)
	s := p.newProximal(ctx, a.DualSteps)
	image := Block{Update: s.monotone()}
	if a.Delta > 0 {
		s.constrain(a.Norm, a.Delta)
		image.Update = func() {
			s.begin()
			s.iterate()
		}
		p.Weight = 0
	}
	return p.method(Alternate(ctx, append([]Block{image}, p.modelBlock(ctx, true)...), nil, p.Arena))
}
