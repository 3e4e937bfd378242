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
	j := newJudge(s.Picture)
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
	soft, best, free := j.allow(point), j.allow(family.Blur), j.allow(Blur{PSF: kernel})
	if margin := 0.004 + 0.1*(soft.fit.Cost-best.fit.Cost); free.fit.Cost < best.fit.Cost-margin {
		best = free
	}
	if sharp(best.PSF, none.fit.Cost-best.fit.Cost) {
		return Blur{}, nil
	}
	return best.Blur, nil
}

// sharp says whether a blur, whose cost is by gain less than none's, is only the softness that every picture has.
// Faint outliers do not count: they are the echoes of a repeating pattern.
func sharp(kernel *grid.Grid, gain float64) bool {
	core := psf.Tidy(kernel)
	prune(core, 0.1, 0.15)
	width := spread(core)
	return width < 0.8 || width < 1 && gain < 0.2
}

// Refine returns the likeliest member of a family within a factor of two or so of the guess.
func Refine(ctx context.Context, s Sample, family *psf.Family, guess []float64) (Blur, error) {
	j := newJudge(s.Picture)
	found, err := j.search(ctx, family, append(j.guesses(family, guess[0]/1.8, guess[0]*1.8), slices.Clone(guess)))
	if err != nil {
		return Blur{}, err
	}
	return j.allow(found.Blur).Blur, nil
}
