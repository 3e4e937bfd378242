package counts

import (
	"math"

	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// problem is one tile. Its unknowns u are amplitudes, the roots of the photons above a base, so that shot noise is alike
// at all levels. With the blur K and the counts b it minimises
//
//	½ Σ (a − b·log a) + Σ λᵢ·φ(‖(Lu)ᵢ‖),  a = K u² + base,  u ≥ leastAmplitude.
//
// The first sum is over the observed voxels alone.
type problem struct {
	blur    *fft.Filter
	counts  []float32 // b, and 0 where nothing was observed
	seen    []float32 // Kᵀ of 1 where something was: the share of a voxel's light that reached the detector
	clipped []int     // the counts that are only lower bounds
	base    float32
	prior   roughness
	offsets []int // from a voxel to its neighbours, along each axis

	u, gradient, spare haloed
	x, work            []float32 // x is the iterate, and u the point ahead of it
}

const (
	// leastAmplitude² photons lie between the base and the floor. At 0 an amplitude would have no gradient.
	leastAmplitude = 0.22
	// leastCount keeps the ratio of counts finite.
	leastCount = 0.05
	// leastSeen bounds the step of a voxel that the detector hardly sees.
	leastSeen = 1e-3
	// smoothing is the outer weight of a filter of three taps that is applied to a step along each axis. It damps the fine
	// patterns in which the prior is stiff, so that priorCurvature bounds that, in place of ‖L‖² ≈ 150.
	smoothing, priorCurvature = 0.2, 9
	// momentumLag is the α of the momentum k/(k + α). Below Nesterov's 3 it gathers speed sooner.
	momentumLag = 1.5
	// stepLength is in units of the metric. With a momentum near 1, the descent is stable up to 4/3.
	stepLength = 1.2
)

// each returns a parallel loop over all voxels, in chunks.
func (p *problem) each(visit func(worker, at, end int)) func() {
	const run = 32 * vec.Chunk
	n := len(p.x)
	job := vec.Func(func(worker, part int) {
		for at := part * run; at < min((part+1)*run, n); at += vec.Chunk {
			visit(worker, at, min(at+vec.Chunk, n))
		}
	})
	return func() { vec.Parallel((n+run-1)/run, job) }
}

// eachApart is each for a visit that writes up to a halo's length beyond its chunk. Of slabs twice as thick as that,
// the even ones go first and then the odd.
func (p *problem) eachApart(visit func(worker, at, end int)) func() {
	n, slab, odd := len(p.x), max(2*p.u.halo, 8*vec.Chunk), 0
	job := vec.Func(func(worker, part int) {
		start := (2*part + odd) * slab
		for at, end := start, min(start+slab, n); at < end; at += vec.Chunk {
			visit(worker, at, min(at+vec.Chunk, end))
		}
	})
	return func() {
		for odd = 0; odd < 2; odd++ {
			vec.Parallel((n+2*slab-1)/(2*slab), job)
		}
	}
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

// backProjector returns a function that sets work to Kᵀ(b/a) at u.
func (p *problem) backProjector() func() {
	square := p.each(func(_, at, end int) { vec.Mul(p.work[at:end], p.u.from(at), p.u.from(at)) })
	divide := p.each(func(_, at, end int) {
		a := p.work[at:end]
		vec.Affine(a, 1, a, p.base)
		vec.AtLeast(a, a, leastCount)
		vec.Div(a, p.counts[at:], a)
	})
	return func() {
		square()
		p.blur.Convolve(p.work)
		divide()
		for _, i := range p.clipped {
			p.work[i] = max(p.work[i], 1)
		}
		p.blur.Correlate(p.work)
	}
}

// method is an accelerated forward-backward descent in a variable metric. Without its prior, momentum and smoothing,
// a step is to first order one of Richardson and Lucy. Adapt, if set, may change the prior's weights before a step.
func (p *problem) method(adapt func(k int)) *solve.Method {
	var momentum float32
	stiffness, scale := p.spare.inner(), p.work
	backProject := p.backProjector()
	reset := p.each(func(_, at, end int) { clear(p.gradient.from(at)[:end-at]) })
	addPrior := p.eachApart(func(worker, at, end int) { p.prior.addGradient(p.gradient, stiffness[at:end], p.u, worker, at) })
	addData := p.each(func(_, at, end int) {
		g, d := p.gradient.from(at)[:end-at], scale[at:end]
		vec.Combine(d, 1, p.seen[at:], -1, d)
		vec.MulAdd(g, d, p.u.from(at), 1, g)
		vec.AtLeast(d, d, 0)
		vec.Accumulate(d, 2, p.seen[at:], priorCurvature, stiffness[at:]) // the metric's diagonal D
		vec.Reciprocal(d, 1/stepLength, d, leastSeen)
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

// objective returns the function at x, less its value for a perfect fit.
func (p *problem) objective() float64 {
	vec.Mul(p.work, p.x, p.x)
	sum := vec.Dot(p.work, p.seen) // Σ Ku² over what was observed
	for _, share := range p.seen {
		sum += float64(p.base * share)
	}
	p.blur.Convolve(p.work)
	for _, i := range p.clipped { // what exceeds a lower bound costs nothing
		if excess := p.work[i] + p.base - p.counts[i]; excess > 0 {
			sum, p.work[i] = sum-float64(excess), p.work[i]-excess
		}
	}
	for i, b := range p.counts {
		if b := float64(b); b != 0 {
			sum += b*math.Log(math.Abs(b)/float64(max(p.work[i]+p.base, leastCount))) - b
		}
	}
	copy(p.spare.inner(), p.x)
	p.spare.wrap()
	return sum/2 + p.prior.value(p.spare)
}

const (
	// adaptEvery is the number of iterations from one renewal of the weights to the next.
	adaptEvery = 8
	// adaptPasses of a box of three voxels make the neighbourhood.
	adaptPasses = 3
	// The weight falls with this power of the neighbourhood's roughness, once that exceeds adaptKnee amplitudes.
	adaptPower, adaptKnee = 0.7, 0.35
)

// adapter returns a function that lowers the weight where the neighbourhood is rough. Flat ground is then smoothed hard,
// and a spot or a fibre keeps its height. A concave φ would do that voxel by voxel, and turn noise into specks.
func (p *problem) adapter(weight float32) func(k int) {
	smooth, energy := p.smoother(1.0 / 3)
	measure := p.each(func(worker, at, end int) {
		norm := p.prior.norms(p.u, worker, at, end-at)
		vec.Mul(p.gradient.from(at)[:end-at], norm, norm)
	})
	back := p.each(func(_, at, end int) { copy(p.gradient.from(at)[:end-at], energy.from(at)) })
	weigh := p.each(func(_, at, end int) {
		w := p.prior.weights[at:end]
		vec.Sqrt(w, p.gradient.from(at))
		vec.Affine(w, 1/adaptKnee, w, 1)
		vec.Pow(w, w, -adaptPower)
		vec.Scale(w, weight, w)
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
		weigh()
	}
}
