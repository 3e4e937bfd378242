package blind

import (
	"context"

	"resolvent/recon/grid"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// Polish fits a free-form kernel once more, to a larger part of a sample that is in the light in which it was blurred.
// It keeps the earlier kernel if that is clearly better.
func Polish(ctx context.Context, s Sample, b Blur) (Blur, error) {
	s = s.trusted().richest(min(2*sideFor(b.PSF), mostSide))
	polish := polishByEdges
	if b.Print {
		polish = polishByInk
	}
	polished, cost, err := polish(ctx, s, b)
	if err != nil {
		return b, err
	}
	both, costs := [2]*grid.Grid{b.PSF, centred(polished)}, [2]float64{}
	err = task.Each(ctx, len(both), func(_ context.Context, i int, arena *vec.Arena) error {
		costs[i] = cost(both[i], arena)
		return nil
	})
	const margin = 0.002 // nats
	if costs[1] < costs[0]+margin {
		b.PSF = both[1]
	}
	return b, err
}

// kernelCost scores a kernel; lower is better.
type kernelCost func(*grid.Grid, *vec.Arena) float64

func polishByEdges(ctx context.Context, s Sample, b Blur) (*grid.Grid, kernelCost, error) {
	const rounds, weight, growth, faint = 3, 5e-4, 1.3, 0.05
	background := s.withoutClipped()
	sc := newScorer(background, manyFrequencies)
	if s.hasClippedLamps() {
		background = s.inpainted(s.lampLevel())
	}
	l := newLevel(background.equalised(), widen(widen(b.PSF, s.Picture, 0), s.Picture, 0), &vec.Arena{})
	err := l.run(ctx, rounds, func(float32) {
		l.findEdges(float32(weight + 2*b.noise*b.noise))
		l.fitKernel(growth, faint)
	})
	return l.kernel, func(k *grid.Grid, arena *vec.Arena) float64 { return sc.score(Blur{PSF: k}, arena).cost }, err
}

func polishByInk(ctx context.Context, s Sample, b Blur) (*grid.Grid, kernelCost, error) {
	const rounds, paper, growth, faint = 10, 0.08, 1.05, 0.06
	ink, _ := s.richest(3 * inkSide / 2).asInk()
	l := newLevel(ink, widen(b.PSF, ink.Picture, 0), &vec.Arena{})
	err := l.run(ctx, rounds, func(float32) {
		l.findInk(paper, 1)
		l.fitKernel(growth, faint)
	})
	return l.kernel, func(k *grid.Grid, arena *vec.Arena) float64 { return -twoTones(ink, k, arena) }, err
}
