// Package dataterm holds the data terms f(z; b) = Σ wᵢ·ℓ(zᵢ; bᵢ), which say how likely the observations b are if
// the operator gives z. Each noise model ℓ is one file. Missing, clipped and outlying observations work with any.
package dataterm

import "resolvent/recon/internal/vec"

// Noise is a negative log-likelihood ℓ(z; b) of one observation. It is convex in z, and at z = b it has its
// least value, 0, and a curvature of 1. The methods on slices get at most vec.Chunk elements, and room to work in.
type Noise interface {
	Value(z, b float64) float64
	// Slope sets dst = ℓ′(z). They may be the same slice.
	Slope(dst, z, b []float32, room *Room)
	// Prox sets dst = argmin step·ℓ(z) + ½(z − v)².
	Prox(dst, v, b, step []float32, room *Room)
	// Curvature is at least ℓ″ anywhere.
	Curvature() float32
}

// Room is scratch space.
type Room [3][vec.Chunk]float32

// Term is a data term. Its observations are planes that share one plane of weights. It is not safe for concurrent use.
type Term struct {
	Noise Noise
	// Observed is b, in which a clipped value follows the last z upwards.
	Observed []float32
	// Weights run from 0, for a missing observation, to 1.
	Weights []float32

	clipping
	space []workspace

	// The pass in progress, kept here because a closure would allocate.
	each      func(t *Term, at int, weights []float32, space *workspace)
	dst, z, w []float32
	a, rho    float32
	yield     func(at int, v, z []float32)
}

type workspace struct {
	Room
	step, v, z [vec.Chunk]float32
}

// New returns the term of these observations. It keeps both slices.
func New(noise Noise, observed, weights []float32) *Term {
	return &Term{Noise: noise, Observed: observed, Weights: weights, space: make([]workspace, vec.Workers)}
}

// Planes returns how often the weights repeat.
func (t *Term) Planes() int { return len(t.Observed) / len(t.Weights) }

// Value returns f(z).
func (t *Term) Value(z []float32) float64 { return t.sum(t.Noise, z) }

// Unexplained returns the share of the observations' energy that z misses.
func (t *Term) Unexplained(z []float32) float64 {
	missed := t.sum(Gaussian{}, z)
	return missed / t.sum(Gaussian{}, make([]float32, len(z)))
}

func (t *Term) sum(noise Noise, z []float32) (sum float64) {
	t.censor(t.Observed, z)
	for at := 0; at < len(z); at += len(t.Weights) {
		for i, w := range t.Weights {
			sum += float64(w) * noise.Value(float64(z[at+i]), float64(t.Observed[at+i]))
		}
	}
	return sum
}

// Residual sets dst = b − z, which is 0 where z meets a lower bound. They may be the same slice.
func (t *Term) Residual(dst, z []float32) {
	t.censor(t.Observed, z)
	vec.Combine(dst, 1, t.Observed, -1, z)
}

// Descent sets dst = −∇f(z). They may be the same slice.
func (t *Term) Descent(dst, z []float32) {
	t.censor(t.Observed, z)
	t.dst, t.z = dst, z
	t.pass(len(z), func(t *Term, at int, weights []float32, space *workspace) {
		slope := t.dst[at : at+len(weights)]
		t.Noise.Slope(slope, t.z[at:], t.Observed[at:], &space.Room)
		vec.Mul(slope, slope, weights)
		vec.Scale(slope, -1, slope)
	})
}

// Prox finds z = argmin f(z) + ρ/2·‖z − v‖² for v = u + a·w, in the first n elements, which must be whole planes.
// It yields v and z in chunks, from any goroutine, so that the caller can go on while they are in the cache.
func (t *Term) Prox(u []float32, a float32, w []float32, n int, rho float32, yield func(at int, v, z []float32)) {
	t.censorSum(t.Observed, u, a, w)
	t.z, t.a, t.w, t.rho, t.yield = u, a, w, rho, yield
	t.pass(n, func(t *Term, at int, weights []float32, space *workspace) {
		step, v, z := space.step[:len(weights)], space.v[:len(weights)], space.z[:len(weights)]
		vec.Combine(v, 1, t.z[at:], t.a, t.w[at:])
		vec.Scale(step, 1/t.rho, weights)
		t.Noise.Prox(z, v, t.Observed[at:], step, &space.Room)
		t.yield(at, v, z)
	})
}

// Complete fills in data so that ½‖z − completed‖² lies above a Gaussian term, but for a constant, and touches it at
// z = completed − residual. It writes how they changed, in the planes that change covers.
func (t *Term) Complete(change, completed, residual []float32) {
	t.censorSum(t.Observed, completed, -1, residual)
	t.dst, t.z, t.w = change, completed, residual
	t.pass(len(change), func(t *Term, at int, weights []float32, space *workspace) {
		change, completed, missed := t.dst[at:at+len(weights)], t.z[at:at+len(weights)], space.v[:len(weights)]
		vec.Combine(missed, 1, t.Observed[at:], -1, completed)
		vec.Add(missed, 1, t.w[at:])
		vec.MulAdd(change, weights, missed, -1, t.w[at:])
		vec.Add(completed, 1, change)
	})
}

// run is the number of observations in one part of a pass.
const run = 16 * vec.Chunk

func (t *Term) runs() int { return (len(t.Weights) + run - 1) / run }

func (t *Term) pass(n int, each func(t *Term, at int, weights []float32, space *workspace)) {
	t.each = each
	vec.Parallel(t.runs()*n/len(t.Weights), (*job)(t))
}

type job Term

func (j *job) Do(worker, part int) {
	t := (*Term)(j)
	plane, start, n := part/t.runs(), part%t.runs()*run, len(t.Weights)
	for at := start; at < min(start+run, n); at += vec.Chunk {
		t.each(t, plane*n+at, t.Weights[at:min(at+vec.Chunk, n)], &t.space[worker])
	}
}
