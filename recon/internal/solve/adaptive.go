package solve

import (
	"context"

	"resolvent/recon/internal/dct"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// Adaptive improves an answer that is already good. In place of λφ it puts Tikhonov's penalty on the cosine
// coefficients of every patch, each with the variance that it has in that answer, and takes rounds of ADMM.
type Adaptive struct {
	// Noise is the standard deviation of the data, and Grain that which one round removes from the image.
	Noise, Grain float32
	// Rho is ADMM's, for a data term that is not quadratic. Its proximal map then takes a few iterations.
	Rho float32
	// Colour says that the planes after the first are colour differences, which do with fewer patches.
	Colour bool
}

const (
	patchSpacing = 4   // pixels from one patch to the next in a row; closer is slower, and hardly better
	pilotRenewal = 0.4 // the share of each round's answer in the next variances, which so learn of texture that has come back
	innerSteps   = 4   // on a data term that is not quadratic
)

// Fit implements Algorithm.
func (Adaptive) Fit(f Form) error { return ADMM{}.Fit(f) }

// Start implements Algorithm.
func (a Adaptive) Start(ctx context.Context, posed Posed, _ int) *Method {
	p := posed.(*Problem).throughNormal()
	shape, coupling := p.A.Domain(), a.Noise*a.Noise/(a.Grain*a.Grain)
	pilot, multiplier, gap := p.Arena.Clone(p.X), p.Arena.Floats(len(p.X)), p.Arena.Floats(len(p.X))
	fitData := a.dataStep(ctx, p, multiplier, gap, coupling)
	vec.Scale(multiplier, 1/coupling, multiplier) // at a minimum, it balances the data term's gradient

	n, slices := shape.Rows*shape.Cols, shape.Pixels()/(shape.Rows*shape.Cols)
	filters := make([]*dct.Filter, min(vec.Workers, shape.Planes*slices))
	for i := range filters {
		filters[i] = dct.NewFilter(shape.Rows, shape.Cols, p.Arena)
	}
	round := 0
	denoise := vec.Func(func(worker, i int) {
		if ctx.Err() != nil {
			return
		}
		x, u, w, guide := vec.Part(p.X, i, n), vec.Part(multiplier, i, n), vec.Part(gap, i, n), vec.Part(pilot, i, n)
		vec.Add(u, 1, x)
		spacing := patchSpacing
		if a.Colour && i >= slices && shape.Cols%dct.Side == 0 { // patches side by side then cover a row
			spacing = dct.Side
		}
		filters[worker].Apply(w, u, guide, p.Transform.Gains[i/slices]*a.Grain*a.Grain, spacing, round)
		for at := 0; at < n; at += vec.Chunk {
			end := min(at+vec.Chunk, n)
			x, u, w, guide := x[at:end], u[at:end], w[at:end], guide[at:end]
			vec.Combine(guide, 1-pilotRenewal, guide, pilotRenewal, w)
			vec.Add(u, -1, w)
			vec.Accumulate(w, -1, u, -1, x)
			vec.Scale(w, coupling, w)
		}
	})
	return posed.(*Problem).method(func(k int) {
		round = k
		vec.Parallel(shape.Planes*slices, denoise) // w ← Wiener(x + u);  u ← u + x − w
		fitData()                                  // x ← argmin f(Ax) + c/2‖x − w + u‖²
	})
}

// dataStep returns the update of x, for when gap holds c(w − u − x). It sets descent to minus the gradient of f(Ax).
func (a Adaptive) dataStep(ctx context.Context, p *Problem, descent, gap []float32, c float32) func() {
	if p.complete(p.Data.Descent) { // x moves too little for the data to need filling in again
		data := p.completion
		data.Descent(descent)
		data.Penalise(p.identity(), c)
		return func() {
			data.Begin(gap)
			data.Step(p.X, nil)
		}
	}
	ax, spare := p.measured(), p.Arena.Floats(p.A.Len())
	p.Data.Descent(spare, ax)
	p.A.Adjoint(descent, spare)
	metric := linop.NewMetric(ctx, p.A, p.identity(), p.Arena)
	if p.Form().Quadratic {
		return func() { p.descend(metric, ax, spare, gap, c) }
	}
	data, target := p.newDataSplit(ax, a.Rho), p.Arena.Floats(len(p.X))
	p.Data.Descent(spare, ax)
	vec.Add(data.state, -1/a.Rho, spare) // its multiplier balances the data too
	return func() {
		vec.Combine(target, 1, p.X, 1/c, gap)
		for j := 0; j < innerSteps && ctx.Err() == nil; j++ {
			vec.Combine(gap, c/a.Rho, target, -c/a.Rho, p.X)
			metric.Descend(p.X, ax, data.update(ax), gap, c/a.Rho)
		}
	}
}
