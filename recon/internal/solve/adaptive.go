package solve

import (
	"resolvent/recon/internal/dct"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// Adaptive improves an answer that is already good. In place of λφ it puts Tikhonov's penalty on the cosine
// coefficients of every patch, each with the variance that it has in that answer, and takes rounds of ADMM.
// Noise is the standard deviation of the data, and grain that which one round removes from the image.
func Adaptive(p *Problem, noise, grain float32) *Method {
	shape, coupling := p.Measure.Domain(), noise*noise/(grain*grain)
	metric := p.Measure.Metric(linop.NewTransform(linop.Pixels, shape, nil, p.Arena))
	bx, misfit := p.measured(), p.Arena.Floats(p.Measure.Len())
	residual := p.residual(misfit, bx)

	// At a minimum, the multiplier balances the data's pull.
	pilot, multiplier, gap := p.Arena.Clone(p.X), p.Arena.Floats(len(p.X)), p.Arena.Floats(len(p.X))
	residual()
	p.Measure.Adjoint(multiplier, misfit)
	vec.Scale(multiplier, 1/coupling, multiplier)

	filters := make([]*dct.Filter, min(vec.Workers, shape.Planes))
	for i := range filters {
		filters[i] = dct.NewFilter(shape.Rows, shape.Cols, p.Arena)
	}
	round := 0
	denoise := vec.Func(func(worker, i int) {
		n := shape.Pixels()
		x, u, w := vec.Part(p.X, i, n), vec.Part(multiplier, i, n), vec.Part(gap, i, n)
		vec.Add(u, 1, x)
		guide := vec.Part(pilot, i, n)
		filters[worker].Apply(w, u, guide, p.Transform.Gains[i]*grain*grain, 4, round)
		vec.Combine(guide, 0.6, guide, 0.4, w) // the variances learn of the texture that has come back
		vec.Add(u, -1, w)
		vec.Accumulate(w, -1, u, -1, x)
		vec.Scale(w, coupling, w)
	})
	return &Method{Step: func(k int) {
		round = k
		vec.Parallel(shape.Planes, denoise)
		residual()
		metric.Descend(p.X, bx, misfit, gap, coupling)
	}}
}
