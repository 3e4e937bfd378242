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
const inkSide, inkRadius = 208, 14

// evenGround is the share of print's range that its fine detail has, at least.
const evenGround = 0.85

// asInk returns the picture or its negative, which has the same blur, so that the ink is bright.
// It reports false unless the part looks like print: an even ground, with marks on one side of it.
func (s Sample) asInk() (Sample, bool) {
	detail := planeLike(s.Picture)
	vec.Combine(detail.Re, 1, s.Picture.Re, -1, soften(s.Picture, 24).Re)
	spread := func(x []float32) float32 { return vec.Quantile(x, 0.95) - vec.Quantile(x, 0.05) }
	even := spread(detail.Re) > evenGround*spread(s.Picture.Re)
	if middle := vec.Quantile(detail.Re, 0.5); vec.Quantile(detail.Re, 0.98)-middle < middle-vec.Quantile(detail.Re, 0.02) {
		vec.Scale(detail.Re, -1, s.Picture.Re)
	} else {
		copy(detail.Re, s.Picture.Re)
	}
	return Sample{detail, s.Usable}, even
}

// proposeForInk estimates a kernel on the belief that the picture has two tones. It returns nil if that is plainly false.
func proposeForInk(ctx context.Context, s Sample, arena *vec.Arena) (*grid.Grid, error) {
	s, printed := s.richest(inkSide).asInk()
	if !printed {
		return nil, nil
	}
	// A few stages, each about the kernel's new centre. At first the kernel grows freely and the tones are forced, and then less so.
	const stages, rounds = 6, 8
	radius, kernel := min(inkRadius, min(s.Picture.Rows, s.Picture.Cols)/4), psf.Gaussian.New(0.5)
	for stage := range stages {
		down, across := centroid(kernel)
		kernel = reframe(kernel, radius, radius, int(math.Round(down)), int(math.Round(across)))
		release := arena.Scope()
		l := newLevel(s, kernel, arena)
		err := l.run(ctx, rounds, func(done float32) {
			between := func(first, last float32) float32 { return first + (last-first)*(float32(stage)+done)/stages }
			l.findInk(between(0.25, 0.05), between(0.8, 1))
			l.fitKernel(between(1.3, 1.05), between(0.04, 0.08))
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
	spectrum, pull, power, tones := l.arena.Floats(l.plan.Len()), l.arena.Floats(l.plan.Len()), l.power(), l.arena.Floats(len(l.shot))
	vec.Affine(power, 1, power, coupling)
	l.plan.Forward(pull, l.shot)
	fft.MulConj(pull, pull, l.transfer)
	vec.Fill(tones, vec.Quantile(l.shot, 0.5))
	for pass := range passes {
		l.plan.Forward(spectrum, tones)
		vec.Combine(spectrum, coupling, spectrum, 1, pull)
		vec.Div(spectrum, spectrum, power)
		if pass == passes-1 {
			l.impute(spectrum, pull)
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
