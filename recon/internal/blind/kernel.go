package blind

import (
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// ridgeShare is γ over the edges' energy, and kernelSteps those of the projected gradient. More of either changes little.
const ridgeShare, kernelSteps = 0.03, 20

// fitKernel is the kernel block: least squares from the latent picture's edges to the blurred one's differences, with k ≥ 0 and Σk ≤ limit.
// It then prunes what is faint.
func (l *level) fitKernel(limit, faint float32) {
	k := l.kernel
	gram, rhs := l.normalEquations()
	energy := gram.Re[len(gram.Re)/2]
	if energy < 1e-9 {
		return // there are no edges
	}
	ridge := ridgeShare * energy

	// The normal operator is a convolution, on a plane just large enough that no lag wraps around.
	rows, cols := fft.Good(gram.Rows), fft.Good(gram.Cols)
	plan, plane := fft.NewReal(rows, cols), make([]float32, rows*cols)
	operator, spectrum := make([]float32, plan.Len()), make([]float32, plan.Len())
	wrap(plane, rows, cols, gram, float32(math.Sqrt(float64(rows*cols))))
	plan.Forward(operator, plane)
	stepSize := 1 / (slices.Max(operator) + ridge)

	// Accelerated projected gradient.
	ahead, slope := grid.New(1, 1, k.Rows, k.Cols), grid.New(1, 1, k.Rows, k.Cols)
	start, next := slices.Clone(k.Re), slices.Clone(k.Re)
	copy(ahead.Re, start)
	for i := range kernelSteps {
		vec.Combine(slope.Re, 1, ahead.Re, -1, start)
		clear(plane)
		wrap(plane, rows, cols, slope, 1)
		plan.Forward(spectrum, plane)
		fft.Mul(spectrum, spectrum, operator)
		plan.Inverse(plane, spectrum)
		unwrap(slope, plane, rows, cols, 1)
		vec.Combine(next, 1-stepSize*ridge, ahead.Re, stepSize, rhs.Re)
		vec.Add(next, -stepSize, slope.Re)
		project(next, limit)
		inertia := float32(i) / float32(i+3)
		vec.Combine(ahead.Re, 1+inertia, next, -inertia, k.Re)
		copy(k.Re, next)
	}
	if total(k.Re) < 1e-3 {
		copy(k.Re, start)
	}
	prune(k, faint, 0.015)
	l.transform(l.transfer, k)
}

// project moves x to the nearest point that is not negative and sums to at most limit, by Michelot's method.
// Without that bound, the fit's rectified noise would gain weight each round, and end as a haze.
func project(x []float32, limit float32) {
	for last := len(x) + 1; ; {
		vec.AtLeast(x, x, 0)
		var sum float32
		count := 0
		for _, value := range x {
			sum += value
			count += int(min(math.Float32bits(value)<<1, 1))
		}
		if sum <= limit*1.001 || count >= last {
			return
		}
		last = count
		vec.Affine(x, 1, x, (limit-sum)/float32(count))
	}
}

// normalEquations returns the autocorrelation of the edges, and their correlation with what the kernel leaves unexplained.
func (l *level) normalEquations() (gram, rhs *grid.Grid) {
	defer l.arena.Scope()()
	n, size := len(l.blurred), l.plan.Len()
	var auto, cross, planes, slopes [2][]float32
	for axis := range 2 {
		auto[axis], cross[axis], planes[axis], slopes[axis] = l.arena.Floats(size), l.arena.Floats(size), l.arena.Floats(n), l.arena.Floats(n)
	}
	vec.Parallel(2, vec.Func(func(_, axis int) {
		edges, spectrum, misfit := auto[axis], cross[axis], planes[axis]
		l.plan.Forward(edges, l.edges[axis])
		fft.Mul(spectrum, edges, l.transfer)
		l.plan.Inverse(misfit, spectrum)
		l.difference(slopes[axis], l.blurred, axis)
		vec.Combine(misfit, 1, slopes[axis], -1, misfit)
		vec.Mul(misfit, misfit, l.mask)
		vec.Mul(misfit[:n-l.cols], misfit, l.mask[1+axis*(l.cols-1):]) // a difference needs both its pixels
		l.plan.Forward(spectrum, misfit)
		fft.MulConj(spectrum, spectrum, edges)
		fft.MulConj(edges, edges, edges)
	}))
	lags := func(spectra [2][]float32, rows, cols int) *grid.Grid {
		g := grid.New(1, 1, rows, cols)
		vec.Add(spectra[0], 1, spectra[1])
		l.plan.Inverse(planes[0], spectra[0])
		unwrap(g, planes[0], l.rows, l.cols, 1)
		return g
	}
	return lags(auto, 2*l.kernel.Rows-1, 2*l.kernel.Cols-1), lags(cross, l.kernel.Rows, l.kernel.Cols)
}
