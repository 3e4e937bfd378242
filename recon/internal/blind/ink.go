package blind

import (
	"context"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// Print is so dense with edges that a small part shows its blur, and so fine that no coarse level does.
const inkSide, inkRadius = 208, 15

// leastDetailShare is the share of print's range that its fine detail has, at least.
const leastDetailShare = 0.85

// darkInk is how many times further the bright marks must reach than the dark ones to be the ink. Blur evens out dense print, and most ink is dark.
const darkInk = 1.5

// asInk returns the picture or its negative, which has the same blur, so that the ink is bright.
// It reports false unless the part looks like print: an even background, with marks on one side of it.
func (s Sample) asInk() (Sample, bool) {
	detail := planeLike(s.Picture)
	vec.Combine(detail.Re, 1, s.Picture.Re, -1, soften(s.Picture, 24).Re)
	spread := func(x []float32) float32 { return vec.Quantile(x, 0.95) - vec.Quantile(x, 0.05) }
	printed := spread(detail.Re) > leastDetailShare*spread(s.Picture.Re)
	if middle := vec.Quantile(detail.Re, 0.5); vec.Quantile(detail.Re, 0.98)-middle < darkInk*(middle-vec.Quantile(detail.Re, 0.02)) {
		vec.Scale(detail.Re, -1, s.Picture.Re)
	} else {
		copy(detail.Re, s.Picture.Re)
	}
	return Sample{detail, s.Usable}, printed
}

// twoTones returns how much a sample from asInk looks like print once a blur is undone: 0 for not at all, and about ½ for a page.
func twoTones(ink Sample, kernel *grid.Grid, arena *vec.Arena) float64 {
	const weight, lopsided = 0.01, 1.5 // how many times further the ink lies from the median than the palest paper, at least
	defer arena.Scope()()
	l := newLevel(ink, kernel, arena)
	l.deconvolve(weight)
	middle := vec.Quantile(l.latent, 0.5)
	return math.Log(max(float64((vec.Quantile(l.latent, 0.98)-middle)/(middle-vec.Quantile(l.latent, 0.02)+1e-6))/lopsided, 1))
}

// inkStart is one initialisation: from a Gaussian's width, with the first values of findInk's low and fitKernel's limit.
type inkStart struct {
	linear        bool // it takes the blur for one of the light
	pruned        bool // halfway, it drops all but the brightest of the kernel
	width         float64
	paper, growth float32
}

var inkStarts = []inkStart{
	{linear: true, width: 0.5, paper: 0.25, growth: 1.3}, {width: 2.5, paper: 0.35, growth: 1.6}, {linear: true, pruned: true, width: 1.5, paper: 0.15, growth: 1.2},
}

// proposeForInk estimates a kernel on the assumption that the picture has two tones. It returns nil if it plainly has not.
func proposeForInk(ctx context.Context, s Sample, from inkStart, arena *vec.Arena) (*grid.Grid, error) {
	if from.linear {
		light := planeLike(s.Picture)
		vec.Mul(light.Re, s.Picture.Re, s.Picture.Re) // nearly undoes the encoding
		s.Picture = light
	}
	s, printed := s.asInk()
	if !printed {
		return nil, nil
	}
	// A few stages, each about the kernel's new centre. At first the kernel grows freely and the tones are forced, and then less so.
	const stages, rounds = 7, 8
	radius, kernel := min(inkRadius, min(s.Picture.Rows, s.Picture.Cols)/4), psf.Gaussian.New(from.width)
	for stage := range stages {
		if stage == stages/2 && from.pruned { // an echo of the kernel is fainter than the kernel, and what is true grows back
			prune(kernel, 0.3, 0.2)
		}
		down, across := centroid(kernel)
		kernel = reframe(kernel, radius, radius, int(math.Round(down)), int(math.Round(across)))
		release := arena.Scope()
		l := newLevel(s, kernel, arena)
		err := l.run(ctx, rounds, func(done float32) {
			between := func(first, last float32) float32 { return first + (last-first)*(float32(stage)+done)/stages }
			l.findInk(between(from.paper, 0.05), between(0.8, 1))
			l.fitKernel(between(from.growth, 1.05), between(0.04, 0.08))
		})
		if release(); err != nil {
			return nil, err
		}
	}
	return centred(kernel), nil
}

// findInk is the image block for print, by half-quadratic splitting. From paper at 0 to ink at 1,
// it takes what is below low for paper and what is above high for ink.
func (l *level) findInk(low, high float32) {
	const (
		passes               = 4
		coupling             = 0.05
		paperShare, inkShare = 0.3, 0.99 // the quantiles at which the two tones are read
	)
	defer l.arena.Scope()()
	spectrum, rhs, power, tones := l.arena.Floats(l.plan.Len()), l.arena.Floats(l.plan.Len()), l.power(), l.arena.Floats(len(l.blurred))
	vec.Affine(power, 1, power, coupling)
	l.plan.Forward(rhs, l.blurred)
	fft.MulConj(rhs, rhs, l.transfer)
	vec.Fill(tones, vec.Quantile(l.blurred, 0.5))
	for pass := range passes {
		l.plan.Forward(spectrum, tones)
		vec.Combine(spectrum, coupling, spectrum, 1, rhs)
		vec.Div(spectrum, spectrum, power)
		if pass == passes-1 {
			l.impute(spectrum, rhs)
		}
		l.plan.Inverse(tones, spectrum)
		paper := vec.Quantile(tones, paperShare)
		span := vec.Quantile(tones, inkShare) - paper
		vec.AtLeast(tones, tones, paper+low*span)
		vec.AtMost(tones, tones, paper+high*span)
		vec.Affine(tones, 1/(high-low), tones, paper-(paper+low*span)/(high-low))
	}
	l.difference(l.edges[0], tones, 0)
	l.difference(l.edges[1], tones, 1)
}
