package blind

import (
	"context"

	"resolvent/recon/internal/vec"
)

// Polish fits a free-form kernel once more, to a larger part of a sample that is in the light in which it was blurred.
func Polish(ctx context.Context, s Sample, b Blur) (Blur, error) {
	s = s.trusted().richest(min(2*sideFor(b.PSF), mostSide)).withoutClipped()
	var l *level
	rounds, round := 3, func(float32) {
		const weight, growth, faint = 5e-4, 1.3, 0.05
		l.findEdges(float32(weight + 2*b.noise*b.noise))
		l.fitKernel(growth, faint)
	}
	if b.Print {
		s, _ = s.asInk()
		rounds, round = 8, func(float32) {
			const paper, growth, faint = 0.08, 1.05, 0.06
			l.findInk(paper, 1)
			l.fitKernel(growth, faint)
		}
	} else {
		s = s.even()
	}
	l = newLevel(s, widen(b.PSF, s.Picture, 0), &vec.Arena{})
	err := l.run(ctx, rounds, round)
	b.PSF = centred(l.kernel)
	return b, err
}
