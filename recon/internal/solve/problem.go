// Package solve holds the algorithms, one to a file, and the one loop that drives them.
package solve

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// Problem is to minimise ½‖Bx − b‖²ₘ + λ Σ φ(‖(Lx)ᵢ‖) over x, where the mask m weighs each observation.
// A group (Lx)ᵢ takes one pixel of a few bands from every plane.
type Problem struct {
	X []float32 // the start, and then the answer

	Measure linop.Measurement // B
	Data    []float32         // b
	Mask    []float32         // from 0, unobserved, to 1; repeated along Data
	// Censor, if set, rewrites the data that are known only as bounds: each becomes the value nearest to expected that its bound allows.
	Censor func(expected []float32)

	Weight    float32 // λ
	Penalty   penalty.Penalty
	Transform *linop.Transform // L

	Model *Model // nil if B is known exactly

	// Scale is the unit of the data, for settings that are given in the input's units.
	Scale float64
	// Typical is the norm of an ordinary group, and Inertness the weight that ADMM gives to its last guess of Bx.
	// They set the pace of the splitting methods, not their answer.
	Typical, Inertness float32
	// Settled, if not 0, is the iteration from which ADMM moves only the first plane: colour settles long before brightness.
	// B must then be a convolution.
	Settled int

	Arena *vec.Arena
}

// stiffness is the curvature of the parabola that is as steep as λφ at a typical group.
func (p *Problem) stiffness() float32 {
	return max(p.Weight*float32(penalty.Slope(p.Penalty, float64(p.Typical)))/p.Typical, 1e-12)
}

// measured returns a new Bx.
func (p *Problem) measured() []float32 {
	bx := p.Arena.Floats(p.Measure.Len())
	p.Measure.Forward(bx, p.X)
	return bx
}

// observations returns a loop over the first n of Data, in chunks. Visit gets the chunk's start and mask, and scratch space.
func (p *Problem) observations(visit func(at int, mask []float32, scratch *[6][vec.Chunk]float32)) func(n int) {
	const run = 16 * vec.Chunk
	runs, scratch := (len(p.Mask)+run-1)/run, vec.NewScratch()
	job := vec.Func(func(worker, part int) {
		repeat, start := part/runs*len(p.Mask), part%runs*run
		for at := start; at < min(start+run, len(p.Mask)); at += vec.Chunk {
			visit(repeat+at, p.Mask[at:min(at+vec.Chunk, len(p.Mask))], &scratch[worker])
		}
	})
	return func(n int) { vec.Parallel(runs*n/len(p.Mask), job) }
}

// residual returns a function that sets dst = m·(b − bx).
func (p *Problem) residual(dst, bx []float32) func() {
	subtract := p.observations(func(at int, mask []float32, _ *[6][vec.Chunk]float32) {
		r := dst[at : at+len(mask)]
		vec.Combine(r, 1, p.Data[at:], -1, bx[at:])
		vec.Mul(r, r, mask)
	})
	return func() {
		if p.Censor != nil {
			p.Censor(bx)
		}
		subtract(len(p.Data))
	}
}

// descent returns a function that sets dst to minus the data term's gradient at X.
func (p *Problem) descent() func(dst []float32) {
	bx := p.Arena.Floats(p.Measure.Len())
	residual := p.residual(bx, bx)
	return func(dst []float32) {
		p.Measure.Forward(bx, p.X)
		residual()
		p.Measure.Adjoint(dst, bx)
	}
}

// misfit returns ½‖bx − b‖²ₘ.
func (p *Problem) misfit(bx []float32) float64 {
	var sum float64
	for at := 0; at < len(bx); at += len(p.Mask) {
		for i, m := range p.Mask {
			r := float64(bx[at+i] - p.Data[at+i])
			sum += float64(m) * r * r
		}
	}
	return sum / 2
}

// Guard returns a check, for after a solve, that X has not run away without overflowing. No minimiser fits the data
// worse than black does. That takes an evaluation of B, which is spared unless X has grown.
func (p *Problem) Guard() func() error {
	start := vec.Dot(p.X, p.X)
	return func() error {
		if vec.Dot(p.X, p.X) > 2*start && p.misfit(p.measured()) > 2*p.misfit(make([]float32, len(p.Data))) {
			return ErrDiverged
		}
		return nil
	}
}

// regularizer returns λ Σ φ(‖wᵢ‖).
func (p *Problem) regularizer(w []float32) float64 {
	var sum float64
	var norms [vec.Chunk]float32
	g := p.newGroups()
	for part := range g.parts() {
		g.seek(part)
		for _, t := range g.norms(norms[:], w) {
			sum += p.Penalty.Value(float64(t))
		}
	}
	return float64(p.Weight) * sum
}

// objective returns a function that evaluates the problem at X.
func (p *Problem) objective() func() float64 {
	var bx, lx []float32
	return func() float64 {
		if bx == nil {
			bx, lx = p.Arena.Floats(p.Measure.Len()), p.Arena.Floats(p.Transform.Len())
		}
		p.Measure.Forward(bx, p.X)
		p.Transform.Forward(lx, p.X)
		return p.misfit(bx) + p.regularizer(lx) + p.doubt()
	}
}
