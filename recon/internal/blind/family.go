package blind

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"resolvent/recon/internal/psf"
)

// search returns the likeliest member of a family near any of the guesses.
func (sc *scorer) search(ctx context.Context, family *psf.Family, guesses [][]float64) (*candidate, error) {
	best := sc.fitExact(member(family, guesses[0]), nil)
	last := best
	for _, numbers := range guesses[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		last = sc.fitExact(member(family, numbers), last)
		best = likeliest(best, last)
	}

	// A unit step moves the blur's edge by about a pixel, or by a part of its size if that is less.
	origin := best.Numbers
	units := []float64{min(0.1*origin[0], 1), min(60/origin[0], 10)}
	cost := func(x []float64) float64 {
		numbers := slices.Clone(origin)
		for i := range numbers {
			numbers[i] += units[i] * x[i]
		}
		tried := sc.fitExact(member(family, numbers), best)
		best = likeliest(best, tried)
		return tried.fit.Cost
	}
	problem := optimize.Problem{Func: cost, Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() }}
	settings := &optimize.Settings{FuncEvaluations: 16 * len(origin)}
	if _, err := optimize.Minimize(problem, make([]float64, len(origin)), settings, &optimize.NelderMead{SimplexSize: 0.5}); err != nil {
		return nil, err
	}
	return best, nil
}

// member rounds the numbers as a SPEC spells them, so that the SPEC gives this very PSF.
func member(family *psf.Family, numbers []float64) Blur {
	numbers = slices.Clone(numbers)
	if family == psf.Motion {
		numbers[1] -= 180 * math.Floor(numbers[1]/180)
	}
	for i, p := range family.Params {
		numbers[i] = math.Round(100*min(max(numbers[i], p.Min), p.Max)) / 100
	}
	return Blur{PSF: family.New(numbers...), Family: family, Numbers: numbers}
}

// guesses returns members of a family that come close to any blur of a size from least to most.
func (sc *scorer) guesses(family *psf.Family, least, most float64) (guesses [][]float64) {
	resolved := float64(min(sc.plan.Rows, sc.plan.Cols)) / 2 // the extent of the largest blur that the periodogram shows
	switch family {
	case psf.Motion:
		least, most = max(least, 2.5), min(most, resolved)
		// A short streak has too few zeros to show in the cepstrum, but is forgiving of its angle.
		for _, length := range geometricSeries(least, min(most, 7), 1.35) {
			for degrees := 0.0; degrees < 180; degrees += 30 {
				guesses = append(guesses, []float64{length, degrees})
			}
		}
		return append(guesses, sc.cepstralMinima(least, most)...)
	case psf.Disc:
		for _, radius := range geometricSeries(max(least, 1), min(most, resolved/3), 1.07) {
			guesses = append(guesses, []float64{radius})
		}
	default:
		for _, size := range geometricSeries(max(least, 0.5), min(most, resolved/8), 1.3) {
			guesses = append(guesses, []float64{size})
		}
	}
	return guesses
}

// geometricSeries returns the sizes from least up to most, each ratio times the last.
func geometricSeries(least, most, ratio float64) (sizes []float64) {
	for ; least <= most; least *= ratio {
		sizes = append(sizes, least)
	}
	return sizes
}

// cepstralMinima returns the lengths and angles of the cepstrum's deepest points. A streak leaves one at the step from end to end.
func (sc *scorer) cepstralMinima(shortest, longest float64) (streaks [][]float64) {
	rows, cols := sc.plan.Rows, sc.plan.Cols
	for y := 0; y < rows/2; y++ {
		for x := 1 - cols/2; x < cols/2; x++ {
			if length := math.Hypot(float64(y), float64(x)); length >= max(shortest, 4) && length <= longest && (y > 0 || x > 0) {
				depth := float64(sc.cepstrum[y*cols+(x+cols)%cols]) * math.Sqrt(length) // a long streak's minimum is shallower
				streaks = append(streaks, []float64{length, math.Atan2(float64(-y), float64(x)) * 180 / math.Pi, depth})
			}
		}
	}
	slices.SortStableFunc(streaks, func(a, b []float64) int { return cmp.Compare(a[2], b[2]) })
	streaks = streaks[:min(len(streaks), 8)]
	for i := range streaks {
		streaks[i] = streaks[i][:2]
	}
	return streaks
}

// lessLensBlur takes out of a Gaussian the softness that a sharp picture has too. To undo that as well would ring.
func (b Blur) lessLensBlur() Blur {
	if b.Family != psf.Gaussian || b.Numbers[0] < 1.5*lensWidth {
		return b
	}
	less := member(b.Family, []float64{math.Sqrt(b.Numbers[0]*b.Numbers[0] - lensWidth*lensWidth)})
	b.PSF, b.Numbers = less.PSF, less.Numbers
	return b
}

// Refine returns the likeliest member of a family, searching from sizes within a factor of 1.8 of the guess.
// Its PSF is nil if the search runs away, as it does on a picture without detail, which any large blur explains.
func Refine(ctx context.Context, s Sample, family *psf.Family, guess []float64) (Blur, error) {
	sc := newScorer(s.trusted().withoutClipped().richest(scoredSide), manyFrequencies)
	found, err := sc.search(ctx, family, append(sc.guesses(family, guess[0]/1.8, guess[0]*1.8), slices.Clone(guess)))
	if err != nil || found.Numbers[0] > 4*max(guess[0], 1) {
		return Blur{}, err
	}
	blur := sc.fitRelaxed(found.Blur).lessLensBlur()
	// A guess that is as good as the search can tell stays, so that giving back what was found gives the same again.
	const sameSize, sameDegrees = 0.02, 1
	if math.Abs(blur.Numbers[0]/guess[0]-1) < sameSize && math.Abs(blur.Numbers[len(guess)-1]-guess[len(guess)-1]) < sameDegrees {
		blur.Numbers, blur.PSF = guess, family.New(guess...)
	}
	return blur, nil
}
