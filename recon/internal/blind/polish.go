package blind

import (
	"context"

	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// Polish fits a free-form kernel once more, to a larger part of a sample that is in the light in which it was blurred.
// The judge keeps the better of the two, except in print, whose own spectrum misleads it.
func Polish(ctx context.Context, s Sample, b Blur) (Blur, error) {
	whole := s.trusted().richest(min(2*sideFor(b.PSF), mostSide))
	s = whole.withoutClipped()
	j, arena := newJudge(s, closely), &vec.Arena{}
	if whole.hasClippedLamps() {
		s = whole.without(whole.lampLevel())
	}
	var l *level
	rounds, round := 3, func(float32) {
		const weight, growth, faint = 5e-4, 1.3, 0.05
		l.findEdges(float32(weight + 2*b.noise*b.noise))
		l.fitKernel(growth, faint)
	}
	if b.Print {
		s, _ = s.asInk()
		s = s.richest(3 * inkSide / 2)
		rounds, round = 24, func(done float32) {
			l.findInk(0.2-0.14*done, 0.85+0.15*done)
			l.fitKernel(1.25-0.2*done, 0.04+0.03*done)
		}
	} else {
		s = s.even()
	}
	l = newLevel(s, widen(widen(b.PSF, s.Picture, 0), s.Picture, 0), arena)
	if err := l.run(ctx, rounds, round); err != nil {
		return b, err
	}
	both, costs := [2]Blur{b, b}, [2]float64{}
	both[1].PSF = centred(l.kernel)
	err := task.Each(ctx, len(both), func(_ context.Context, i int, arena *vec.Arena) error {
		costs[i] = j.score(both[i], arena).cost
		return nil
	})
	if !b.Print && costs[0] < costs[1] {
		return b, err
	}
	return both[1], err
}
