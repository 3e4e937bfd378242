package blind

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// deconvolve leaves in latent the Tikhonov solution on the gradient, with this weight.
func (l *level) deconvolve(weight float32) {
	defer l.arena.Scope()()
	spectrum, spare, divisor := l.arena.Floats(l.plan.Len()), l.arena.Floats(l.plan.Len()), l.power()
	vec.Add(divisor, weight, l.laplacian)
	vec.Affine(divisor, 1, divisor, 1e-9)
	const passes = 3 // in which the unobserved pixels settle
	for pass := range passes {
		l.plan.Forward(spectrum, l.blurred)
		fft.MulConj(spectrum, spectrum, l.transfer)
		if vec.Div(spectrum, spectrum, divisor); pass < passes-1 {
			l.impute(spectrum, spare)
		}
	}
	l.plan.Inverse(l.latent, spectrum)
}

// entropy returns how evenly the gradient is spread over the picture once a kernel is undone: the logarithm of its mean size
// over its root mean square. Sharper edges lower that, and ringing raises it.
// Change is the squared distance of that picture from the sample.
func entropy(s Sample, kernel *grid.Grid, arena *vec.Arena) (value, change float64) {
	defer arena.Scope()()
	l := newLevel(s, kernel, arena)
	l.deconvolve(trialWeight)
	squares := l.edges[0]
	vec.Combine(squares, 1, l.latent, -1, l.blurred)
	vec.Mul(squares, squares, squares)
	change = vec.Dot(squares, l.mask)
	sizes, energy := l.gradientSums()
	count := vec.Dot(l.mask, l.mask) + 1
	return math.Log((sizes/count + 1e-6) / math.Sqrt(energy/count+1e-12)), change
}

// trialWeight is the Tikhonov weight with which a kernel is tried. Less lets the noise decide.
const trialWeight = 0.03

// variation returns the total variation of the picture once a kernel is undone.
func variation(s Sample, kernel *grid.Grid, arena *vec.Arena) float64 {
	defer arena.Scope()()
	l := newLevel(s, kernel, arena)
	l.deconvolve(trialWeight)
	sizes, _ := l.gradientSums()
	return sizes
}

// gradientSums returns the sum of the sizes of the latent picture's gradient, and that of their squares. It overwrites the edges.
func (l *level) gradientSums() (sizes, energy float64) {
	squares := l.edges[0]
	l.difference(squares, l.latent, 0)
	l.difference(l.edges[1], l.latent, 1)
	vec.Mul(squares, squares, squares)
	vec.MulAdd(squares, l.edges[1], l.edges[1], 1, squares)
	vec.Sqrt(l.edges[1], squares)
	return vec.Dot(l.edges[1], l.mask), vec.Dot(squares, l.mask)
}
