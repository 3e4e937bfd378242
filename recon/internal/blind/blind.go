// Package blind finds out what blurred a picture, from the picture alone.
package blind

import (
	"context"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// Sample is the part of a picture to judge by.
type Sample struct {
	Picture *grid.Grid // one plane of brightness, with a range of about 1
	Usable  *grid.Grid // 1, or 0 where a pixel is clipped or missing
}

// MinSide is the least width and height of a Sample.
const MinSide = 32

// Estimate compares no blur, each family and camera shake, and returns the likeliest.
// Progress gets the fraction done, from any goroutine.
func Estimate(ctx context.Context, s Sample, progress func(float64)) (Blur, error) {
	const searching = 0.15 // the families' share of the work
	s = s.trusted()
	j := newJudge(s.faded())
	point := Blur{PSF: psf.Gaussian.New(0.1)}
	none, members := j.weigh(point, nil), make([]*candidate, len(psf.Families))
	err := task.Each(ctx, len(members), func(ctx context.Context, i int, _ *vec.Arena) (err error) {
		members[i], err = j.search(ctx, psf.Families[i], j.guesses(psf.Families[i], 0, math.Inf(1)))
		progress(searching * float64(i+1) / float64(len(members)))
		return err
	})
	if err != nil {
		return Blur{}, err
	}
	family := likeliest(append(members, none)...)
	kernel, err := trace(ctx, s, math.Sqrt(family.fit.White), func(done float64) { progress(searching + (1-searching)*done) })
	if err != nil {
		return Blur{}, err
	}

	// A free form has the numbers to fit anything a little better, so it must win by a margin.
	// Loose specks call for more: they are how it fits the echoes of a repeating pattern.
	soft, best, free := j.allow(point), j.allow(family.Blur), j.allow(Blur{PSF: kernel})
	if margin := 0.003 + (0.05+6*scatter(kernel))*max(0, soft.fit.Cost-best.fit.Cost); free.fit.Cost < min(best.fit.Cost-margin, soft.fit.Cost-0.012) {
		best = free
	}
	// A pattern can mimic a blur's ripples in the spectrum, so weak ripples need the word of the edges too.
	best.Evidence = max(0, soft.fit.Cost-best.fit.Cost)
	weak := best.Evidence < max(0.04, soft.fit.Cost/5)
	if width := core(best.PSF); width < 0.8 || weak && min(width, core(kernel)+0.1) < 1 {
		return Blur{}, nil
	}
	best.Poor = best.Doubt >= 0.25 && best.Evidence < 0.04*best.Doubt || scatter(best.PSF) > 0.5
	return best.natural(), nil
}

// core is a kernel's spread without its faint outliers, which in a sharp picture are the echoes of a repeating pattern.
func core(kernel *grid.Grid) float64 {
	kernel = psf.Tidy(kernel)
	prune(kernel, 0.1, 0.15)
	return spread(kernel)
}

// natural takes out of a Gaussian the softness that a sharp picture has too. To undo that as well would ring.
func (b Blur) natural() Blur {
	const sigma = 0.5
	if b.Family != psf.Gaussian || b.Numbers[0] < 1.5*sigma {
		return b
	}
	less := member(b.Family, []float64{math.Sqrt(b.Numbers[0]*b.Numbers[0] - sigma*sigma)})
	b.PSF, b.Numbers = less.PSF, less.Numbers
	return b
}

// Refine returns the likeliest member of a family, searching from sizes within a factor of 1.8 of the guess.
// Its PSF is nil if the search runs away, as it does on a picture without detail, which any large blur explains.
func Refine(ctx context.Context, s Sample, family *psf.Family, guess []float64) (Blur, error) {
	j := newJudge(s.trusted().faded())
	found, err := j.search(ctx, family, append(j.guesses(family, guess[0]/1.8, guess[0]*1.8), slices.Clone(guess)))
	if err != nil || found.Numbers[0] > 4*max(guess[0], 1) {
		return Blur{}, err
	}
	blur := j.allow(found.Blur).natural()
	// A guess that is as good as the search can tell stays, so that giving back what was found gives the same again.
	const sameSize, sameDegrees = 0.02, 1
	if math.Abs(blur.Numbers[0]/guess[0]-1) < sameSize && math.Abs(blur.Numbers[len(guess)-1]-guess[len(guess)-1]) < sameDegrees {
		blur.Numbers, blur.PSF = guess, family.New(guess...)
	}
	return blur, nil
}
