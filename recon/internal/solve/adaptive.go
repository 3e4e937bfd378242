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
	// Settled is as for ADMM.
	Settled int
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
	ax, spare := p.measured(), p.Arena.Floats(p.A.Len())

	// At a minimum, the multiplier balances the data's pull.
	pilot, multiplier, gap := p.Arena.Clone(p.X), p.Arena.Floats(len(p.X)), p.Arena.Floats(len(p.X))
	p.Data.Descent(spare, ax)
	p.A.Adjoint(multiplier, spare)
	vec.Scale(multiplier, 1/coupling, multiplier)
	_, planewise := p.A.(linop.Planewise)
	fitData := a.dataStep(ctx, p, ax, spare, gap, coupling)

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
		filters[worker].Apply(w, u, guide, p.Transform.Gains[i/slices]*a.Grain*a.Grain, patchSpacing, round)
		vec.Combine(guide, 1-pilotRenewal, guide, pilotRenewal, w)
		vec.Add(u, -1, w)
		vec.Accumulate(w, -1, u, -1, x)
		vec.Scale(w, coupling, w)
	})
	return posed.(*Problem).method(func(k int) {
		if round = k; k == a.Settled && k > 0 && planewise {
			shape.Planes = 1
		}
		vec.Parallel(shape.Planes*slices, denoise) // w ← Wiener(x + u);  u ← u + x − w
		fitData(p.X[:shape.Len()])                 // x ← argmin f(Ax) + c/2‖x − w + u‖²
	})
}

// dataStep returns the update of the leading planes x, for when gap holds c(w − u − x).
func (a Adaptive) dataStep(ctx context.Context, p *Problem, ax, spare, gap []float32, c float32) func(x []float32) {
	metric := linop.NewMetric(ctx, p.A, p.identity(), p.Arena)
	if p.Form().Quadratic {
		return func(x []float32) { p.descend(metric, x, ax, spare, gap, c) }
	}
	data, target := p.newDataSplit(ax, a.Rho), p.Arena.Floats(len(p.X))
	p.Data.Descent(spare, ax)
	vec.Add(data.state, -1/a.Rho, spare) // its multiplier balances the data too
	return func(x []float32) {
		vec.Combine(target, 1, p.X, 1/c, gap)
		for j := 0; j < innerSteps && ctx.Err() == nil; j++ {
			vec.Combine(gap, c/a.Rho, target, -c/a.Rho, p.X)
			metric.Descend(x, ax, data.update(ax), gap, c/a.Rho)
		}
	}
}
