package counts

import (
	"math"

	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// problem is one tile. Its unknowns u are amplitudes, the roots of the photons above a base, so that shot noise is alike
// at all levels. With the blur K and the counts b it minimises
//
//	½ Σ (a − b·log a) + Σ λᵢ·φ(‖(Lu)ᵢ‖),  a = K(u² + sky) + base,  u ≥ leastAmplitude.
//
// The first sum is over the observed voxels alone.
type problem struct {
	blur        *fft.Filter
	counts      []float32 // b, and 0 where nothing was observed
	sensitivity []float32 // Kᵀ of 1 where something was: the share of a voxel's light that reached the detector
	clipped     []int     // the counts that are only lower bounds
	outliers    int       // the number of counts that were left out
	base        float32
	sky         []float32 // nil in a volume, whose haze would pass for it
	prior       roughness
	offsets     []int // from a voxel to its neighbours, along each axis

	u, gradient, spare haloed
	x, work            []float32 // x is the iterate, and u the point ahead of it
}

const (
	// leastAmplitude² photons lie between the base and the floor. At 0 an amplitude would have no gradient.
	leastAmplitude = 0.22
	// leastCount keeps the ratio of counts finite.
	leastCount = 0.05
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

// eachRedBlack is each for a visit that writes up to a halo's length beyond its chunk. Of slabs twice as thick as that,
// the even ones go first and then the odd.
func (p *problem) eachRedBlack(visit func(worker, at, end int)) func() {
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

// scaleWeights scales the prior's weights w, of the voxels from at on. It lowers those that the detector hardly sees: a strongly smoothed margin
// would stay as it started, and the border's voxels would take its light.
func (p *problem) scaleWeights(w []float32, weight float32, at int) {
	const unseen, wellSeen = 0.1, 0.4
	factor := p.work[at:][:len(w)]
	vec.Affine(factor, weight*(1-unseen)/wellSeen, p.sensitivity[at:], weight*unseen)
	vec.AtMost(factor, factor, weight)
	vec.Mul(w, w, factor)
}

// light sets dst to the photons above the base, for the amplitudes u of the voxels from at on.
func (p *problem) light(dst, u []float32, at int) {
	if p.sky == nil {
		vec.Mul(dst, u, u)
	} else {
		vec.MulAdd(dst, u, u, 1, p.sky[at:])
	}
}

// backProjector returns a function that sets work to Kᵀ(b/a) at u.
func (p *problem) backProjector() func() {
	square := p.each(func(_, at, end int) { p.light(p.work[at:end], p.u.from(at), at) })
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

// objective returns the function at x, less its value for a perfect fit.
func (p *problem) objective() float64 {
	p.light(p.work, p.x, 0)
	sum := vec.Dot(p.work, p.sensitivity) // Σ (a − base) over what was observed
	for _, share := range p.sensitivity {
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
