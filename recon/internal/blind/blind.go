// Package blind finds out what blurred a picture, from the picture alone. It takes three steps:
//
//   - propose kernels, each under another prior: a family's numbers from the spectrum, and a shake from the edges,
//     from the two tones of print, and from the streaks of lamps;
//   - score them all on one scale, and take the best;
//   - say how sure that choice is, by trying it in separate regions.
//
// Estimate finds one kernel, Turn the path of a turning camera, and Map defocus and a moving subject, cell by cell.
package blind

import (
	"cmp"
	"context"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// scoredSide bounds the part of a sample on which the last candidates are scored.
const scoredSide = 768

// A free form can fit anything a little better, so it must beat the best family by a margin in nats,
// and by a share of what that family explains, which grows with the free form's scatter.
const freeMargin, freeShare, freeScatterShare = 0.003, 0.05, 6

// Estimate returns the likeliest blur of a sample that is in its stored values, where noise is about even.
// With free, only free forms may win. Progress gets the fraction done.
func Estimate(ctx context.Context, s Sample, free bool, progress func(float64)) (Blur, error) {
	const searching = 0.2 // the families' share of the work
	if slices.Min(s.Picture.Re) == slices.Max(s.Picture.Re) {
		return Blur{}, nil
	}
	s = s.trusted()
	plain := s.withoutClipped()
	sc, textured, lamps := newScorer(plain.richest(scoredSide), manyFrequencies), s.richest(inkSide), s.hasLamps()

	family, inks, err := sc.proposeDirectly(ctx, textured)
	if err != nil {
		return Blur{}, err
	}
	progress(searching)
	noise := math.Sqrt(family.fit.White)
	shakes, err := proposeShakes(ctx, s, plain, noise, starts, func(done float64) { progress(searching + 0.9*(1-searching)*done) })
	if err != nil {
		return Blur{}, err
	}

	var streaks []Blur
	if lamps {
		streaks = proposeStreaks(s)
	}

	blurs := slices.Concat([]Blur{{PSF: field.Sharp()}, family.Blur}, shakes, streaks, inks)
	ink, printed := textured.asInk()
	countTones := printed && !lamps // the spectrum of print has ripples of its own, so its tones count too
	scored := make([]*candidate, len(blurs))
	err = task.Each(ctx, len(blurs), func(_ context.Context, i int, arena *vec.Arena) error {
		if scored[i] = sc.score(blurs[i], arena); countTones {
			const tonesWeight = 0.3
			tones := twoTones(ink, blurs[i].PSF, arena)
			scored[i].cost, scored[i].Print = scored[i].cost-tonesWeight*tones, tones > 0
		}
		return nil
	})
	if err != nil {
		return Blur{}, err
	}
	none, best := scored[0], scored[1]
	explained := max(0, none.fit.Cost-best.fit.Cost)
	withMargin := func(c *candidate) float64 {
		return c.cost + freeMargin + (freeShare+freeScatterShare*c.scatter)*explained
	}
	form := slices.MinFunc(scored[2:], func(a, b *candidate) int { return cmp.Compare(withMargin(a), withMargin(b)) })
	if free || form.Print && best.Family == psf.Motion || withMargin(form) < best.cost {
		best = form
	}
	if best.noise = noise; best.Print {
		best.Error = 0 // those ripples would pass for the kernel's errors
	}
	if isSharp(best, form, none) {
		return Blur{}, nil
	}
	return best.lessLensBlur(), nil
}

// isSharp reports whether the best blur is within the softness of any lens. A pattern can mimic a blur's ripples in the
// spectrum, so where those are weak, the edges must agree, by the best free form.
func isSharp(best, form, none *candidate) bool {
	const strongGain = 0.04 // nats over no blur, from which ripples are strong
	// The spreads, in pixels, below which a picture is sharp: of any winner and of a winning free form, under strong ripples and weak.
	const anyStrong, formStrong, anyWeak, formWeak = 0.8, 1.2, 0.9, 1.5
	const slack = 0.1 // pixels that the winner may have beyond anyWeak
	bestSpread, formSpread := coreSpread(best.PSF), coreSpread(form.PSF)
	if none.fit.Cost-best.fit.Cost >= max(strongGain, none.fit.Cost/5) {
		return bestSpread < anyStrong || best == form && formSpread < formStrong
	}
	return min(bestSpread-slack, formSpread) < anyWeak || best == form && formSpread < formWeak
}

// proposeDirectly returns the proposals that need no pyramid: the likeliest member of any family, and kernels from the two tones of a small sample.
func (sc *scorer) proposeDirectly(ctx context.Context, s Sample) (family *candidate, forms []Blur, err error) {
	members := make([]*candidate, len(psf.Families))
	inks := make([]*grid.Grid, len(inkStarts))
	err = task.Each(ctx, len(inks)+len(members), func(ctx context.Context, i int, arena *vec.Arena) (err error) {
		if i < len(inks) {
			inks[i], err = proposeForInk(ctx, s, inkStarts[i], arena)
			return err
		}
		family := psf.Families[i-len(inks)]
		members[i-len(inks)], err = sc.search(ctx, family, sc.guesses(family, 0, math.Inf(1)))
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	for _, ink := range inks {
		if ink != nil {
			forms = append(forms, Blur{PSF: ink})
		}
	}
	return likeliest(append(members, sc.fitExact(Blur{PSF: field.Sharp()}, nil))...), forms, nil
}

// coreSpread is a kernel's spread without its faint outliers, which in a sharp picture are the echoes of a repeating pattern.
func coreSpread(kernel *grid.Grid) float64 {
	kernel = psf.Tidy(kernel)
	prune(kernel, 0.1, 0.15)
	return spread(kernel)
}
