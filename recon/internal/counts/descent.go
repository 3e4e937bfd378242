package counts

import (
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

const (
	// leastSensitivity bounds the step of a voxel that the detector hardly sees.
	leastSensitivity = 1e-3
	// smoothing is the outer weight of a filter of three taps that is applied to a step along each axis. It damps the fine
	// patterns in which the prior curves most, so that priorCurvature bounds its curvature, in place of ‖L‖² ≈ 150.
	smoothing, priorCurvature = 0.2, 9
	// momentumLag is the α of the momentum k/(k + α). Below Nesterov's 3 it gathers speed sooner.
	momentumLag = 1.5
	// stepLength is in units of the metric. With a momentum near 1, the descent is stable up to 4/3.
	stepLength = 1.2
)

// method is an accelerated forward-backward descent in a variable metric. Without its prior, momentum and smoothing,
// a step is to first order one of Richardson and Lucy. Adapt, if set, may change the prior's weights before a step.
func (p *problem) method(adapt func(k int)) *solve.Method {
	var momentum float32
	curvature, scale := p.spare.inner(), p.work
	backProject := p.backProjector()
	reset := p.each(func(_, at, end int) { clear(p.gradient.from(at)[:end-at]) })
	addPrior := p.eachRedBlack(func(worker, at, end int) { p.prior.addGradient(p.gradient, curvature[at:end], p.u, worker, at) })
	addData := p.each(func(_, at, end int) {
		g, d := p.gradient.from(at)[:end-at], scale[at:end]
		vec.Combine(d, 1, p.sensitivity[at:], -1, d)
		vec.MulAdd(g, d, p.u.from(at), 1, g)
		vec.AtLeast(d, d, 0)
		vec.Accumulate(d, 2, p.sensitivity[at:], priorCurvature, curvature[at:]) // the metric's diagonal D
		vec.Reciprocal(d, 1/stepLength, d, leastSensitivity)
		vec.Sqrt(d, d)
		vec.Mul(g, g, d)
	})
	smooth, step := p.smoother(smoothing)
	advance := p.each(func(_, at, end int) {
		next, u := scale[at:end], p.u.from(at)[:end-at]
		vec.Mul(next, next, step.from(at))
		vec.Combine(next, 1, u, -1, next)
		vec.AtLeast(next, next, leastAmplitude)
		vec.Combine(u, 0.5+momentum, next, -momentum, p.x[at:])
		vec.AtLeast(u, u, 0) // momentum takes at most half of an amplitude
		vec.Add(u, 0.5, next)
		vec.AtLeast(u, u, leastAmplitude)
		copy(p.x[at:end], next)
	})
	return &solve.Method{X: p.x, Ramp: adaptEvery, Step: func(k int) {
		if p.u.wrap(); adapt != nil {
			adapt(k)
		}
		momentum = float32(k) / (float32(k) + momentumLag)
		reset()
		clear(p.gradient.all[:p.gradient.halo])
		clear(p.gradient.from(len(p.x)))
		addPrior() // g ← Lᵀ(λφ′(‖Lu‖)/‖Lu‖ · Lu)
		p.gradient.fold()
		backProject()
		addData() // g ← D^−½ (g + u·Kᵀ(1 − b/a))
		smooth()
		advance() // x ← max(u − D^−½ g, least);  u ← x + momentum·(x − last x)
	}, Objective: p.objective}
}

// smoother returns a filter of three taps along each axis in turn. It takes the gradient's array and overwrites the spare one.
// It leaves its result in one of them.
func (p *problem) smoother(outer float32) (smooth func(), result haloed) {
	var passes []func()
	from, to := p.gradient, p.spare
	for _, offset := range p.offsets {
		src, dst := from, to
		passes = append(passes, src.wrap, p.each(func(_, at, end int) {
			sum := dst.from(at)[:end-at]
			vec.Combine(sum, outer, src.from(at-offset), outer, src.from(at+offset))
			vec.Add(sum, 1-2*outer, src.from(at))
		}))
		from, to = to, from
	}
	return func() {
		for _, pass := range passes {
			pass()
		}
	}, from
}

const (
	// adaptEvery is the number of iterations from one renewal of the weights to the next.
	adaptEvery = 8
	// adaptPasses of a box of three voxels make the neighbourhood.
	adaptPasses = 3
	// The weight falls with this power of the neighbourhood's roughness, once that exceeds adaptKnee amplitudes.
	adaptPower, adaptKnee = 0.7, 0.35
)

// reweighter returns a function that lowers the weight where the neighbourhood is rough. A flat background is then smoothed hard,
// and a spot or a fibre keeps its height. A concave φ would do that voxel by voxel, and turn noise into specks.
func (p *problem) reweighter(weight float32) func(k int) {
	smooth, energy := p.smoother(1.0 / 3)
	measure := p.each(func(worker, at, end int) {
		norm := p.prior.norms(p.u, worker, at, end-at)
		vec.Mul(p.gradient.from(at)[:end-at], norm, norm)
	})
	back := p.each(func(_, at, end int) { copy(p.gradient.from(at)[:end-at], energy.from(at)) })
	reweight := p.each(func(_, at, end int) {
		w := p.prior.weights[at:end]
		vec.Sqrt(w, p.gradient.from(at))
		vec.Affine(w, 1/adaptKnee, w, 1)
		vec.Pow(w, w, -adaptPower)
		p.scaleWeights(w, weight, at)
	})
	return func(k int) {
		if k%adaptEvery != 0 {
			return
		}
		measure()
		for range adaptPasses {
			smooth()
			back()
		}
		reweight()
	}
}
