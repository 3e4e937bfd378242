// Package blind finds out what blurred a picture, from the picture alone. It takes three steps:
//
//   - propose kernels, each by another belief about the picture: a family's numbers from its spectrum, a shake from its
//     edges, from its two tones if it is print, and from the streaks of its lamps;
//   - judge them all on one scale, and take the best;
//   - say how sure that choice is, by trying it in separate regions.
package blind

import (
	"cmp"
	"context"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// judgedSide bounds the part of a sample on which the finalists are judged.
const judgedSide = 768

// Estimate returns the likeliest blur of a sample that is in its stored values, where noise is about even.
// With free, only free forms may win. Progress gets the fraction done.
func Estimate(ctx context.Context, s Sample, free bool, progress func(float64)) (Blur, error) {
	const searching = 0.2 // the families' share of the work
	if slices.Min(s.Picture.Re) == slices.Max(s.Picture.Re) {
		return Blur{}, nil
	}
	s = s.trusted()
	plain := s.withoutClipped()
	j := newJudge(plain.richest(judgedSide), closely)

	family, others, err := j.proposeAtOnce(ctx, s)
	if err != nil {
		return Blur{}, err
	}
	progress(searching)
	noise := math.Sqrt(family.fit.White)
	shakes, err := proposeShakes(ctx, s, plain, noise, starts, func(done float64) { progress(searching + 0.9*(1-searching)*done) })
	if err != nil {
		return Blur{}, err
	}

	blurs := slices.Concat([]Blur{{PSF: point()}, family.Blur}, shakes, others)
	ink, even := s.richest(inkSide).asInk()
	scored := make([]*candidate, len(blurs))
	err = task.Each(ctx, len(blurs), func(_ context.Context, i int, arena *vec.Arena) error {
		if scored[i] = j.score(blurs[i], arena); even && !s.lamplit() { // the spectrum of print has ripples of its own, so its tones count too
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
	// A free form has the numbers to fit anything a little better, so it must win by a margin.
	const margin, share, specks = 0.003, 0.05, 6 // nats; of what the family explains, and more for its scatter
	handicapped := func(c *candidate) float64 {
		return c.cost + margin + (share+specks*scatter(c.PSF))*max(0, none.fit.Cost-best.fit.Cost)
	}
	form := slices.MinFunc(scored[2:], func(a, b *candidate) int { return cmp.Compare(handicapped(a), handicapped(b)) })
	if free || form.Print && best.Family == psf.Motion || handicapped(form) < best.cost {
		best = form
	}
	if best.noise = noise; best.Print {
		best.Error = 0 // those ripples would pass for the kernel's errors
	}
	if isSharp(best, form, none) {
		return Blur{}, nil
	}
	return best.natural(), nil
}

// isSharp reports whether the best blur is within the softness of any lens. A pattern can mimic a blur's ripples in the
// spectrum, so where those are weak, the edges must agree, by the best free form.
func isSharp(best, form, none *candidate) bool {
	const weak = 0.04 // nats
	// The spread of a point in a sharp picture, and the most that its edges give: beside a family, by themselves, and with strong ripples.
	const lens, besideFamily, alone, evident = 0.8, 0.9, 1.5, 1.2
	if none.fit.Cost-best.fit.Cost >= max(weak, none.fit.Cost/5) {
		return core(best.PSF) < lens || best == form && core(form.PSF) < evident
	}
	return min(core(best.PSF)-0.1, core(form.PSF)) < besideFamily || best == form && core(form.PSF) < alone
}

func point() *grid.Grid { return psf.Gaussian.New(0.1) }

// proposeAtOnce returns the proposals that need no pyramid: the likeliest member of any family, and kernels from ink and streaks.
func (j *judge) proposeAtOnce(ctx context.Context, s Sample) (family *candidate, forms []Blur, err error) {
	members := make([]*candidate, len(psf.Families))
	inks := make([]*grid.Grid, len(inkStarts))
	err = task.Each(ctx, len(inks)+len(members), func(ctx context.Context, i int, arena *vec.Arena) (err error) {
		if i < len(inks) {
			inks[i], err = proposeForInk(ctx, s, inkStarts[i], arena)
			return err
		}
		family := psf.Families[i-len(inks)]
		members[i-len(inks)], err = j.search(ctx, family, j.guesses(family, 0, math.Inf(1)))
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	if s.lamplit() {
		forms = proposeStreaks(s)
	}
	for _, ink := range inks {
		if ink != nil {
			forms = append(forms, Blur{PSF: ink})
		}
	}
	return likeliest(append(members, j.weigh(Blur{PSF: point()}, nil))...), forms, nil
}

// core is a kernel's spread without its faint outliers, which in a sharp picture are the echoes of a repeating pattern.
func core(kernel *grid.Grid) float64 {
	kernel = psf.Tidy(kernel)
	prune(kernel, 0.1, 0.15)
	return spread(kernel)
}
