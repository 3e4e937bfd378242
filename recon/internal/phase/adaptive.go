package phase

import (
	"context"

	"resolvent/recon/internal/dct"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

const (
	adaptiveRounds = 6
	filteredShare  = 0.7 // of the noise that one step carries into a pixel, the filter removes this much
	patchSpacing   = 2   // pixels from one patch of the filter to the next
	pilotRenewal   = 0.2 // the share of each round's answer in the next variances
)

// adapt takes the rounds of solve.Adaptive, with one sweep over the pixels as each round's fit to the data.
// Noise is the deviation of the moduli.
func (r *Retrieval) adapt(ctx context.Context, noise float64, progress func(done int)) error {
	arena := &vec.Arena{}
	prior := &analysis{weights: weights{bounds: r.within}, shape: r.Shape, descent: arena.Floats(r.Len()), curvature: arena.Floats(r.Len())}
	m := newModel(r.measurement, r.h, prior, r.delta, r.v, r.h.defaults().block)
	coupling := m.meanCurvature(ctx)
	variance := float32(filteredShare*filteredShare*noise*noise) / coupling
	vec.Fill(prior.curvature, coupling)

	// At a minimum, the multiplier balances the data term's gradient.
	filter, pilot, multiplier := dct.NewFilter(m.Rows, m.Cols, arena), arena.Clone(m.v), arena.Floats(len(m.v))
	m.updateField()
	m.rescale(m.residual, m.field, 0, len(m.moduli), m.delta, -1, &m.chunk)
	m.h.Adjoint(multiplier, m.residual)
	vec.Mul(multiplier, multiplier, m.support)
	vec.Scale(multiplier, 1/coupling, multiplier)

	round := 0
	prior.majorise = func(w, _, v []float32) {
		vec.Add(multiplier, 1, v)
		filter.Apply(w, multiplier, pilot, variance, patchSpacing, round) // w ← Wiener(v + u)
		vec.Combine(pilot, 1-pilotRenewal, pilot, pilotRenewal, w)
		vec.Add(multiplier, -1, w) // u ← u + v − w
		vec.Accumulate(w, -1, multiplier, -1, v)
		vec.Scale(w, coupling, w) // the parabola is c/2‖v − w + u‖²
		round++
	}
	r.model = m
	_, err := solve.Loop{Iterations: adaptiveRounds, Progress: progress}.Solve(ctx, solve.BCVMFB{Sweep: solve.Sweep{Step: 1, Shuffle: 1}}, m.pose(false), arena)
	return err
}

// meanCurvature is that of the diagonal metric, within the support. The unknowns must be pixels.
func (m *model) meanCurvature(ctx context.Context) float32 {
	m.setCurvatures(ctx, solve.PerUnknown, false)
	var sum float64
	for _, b := range m.blocks {
		sum += vec.Dot(b.steps, b.support)
	}
	return float32(max(sum/vec.Dot(m.support, m.support), 1e-20))
}
