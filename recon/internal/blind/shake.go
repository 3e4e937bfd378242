package blind

import (
	"context"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// trace estimates a free-form kernel from coarse to fine, starting that many steps of √2 below full size.
// The kernel's window follows what it holds from each level to the next, so its size need not be known.
func trace(ctx context.Context, s Sample, depth int) (*grid.Grid, error) {
	var arena vec.Arena
	kernel := reframe(psf.Gaussian.New(0.5), 3, 3, 0, 0)
	for below := depth; below >= 0; below-- {
		scale := math.Pow(2, -float64(below)/2)
		picture := shrink(s.Picture, scale)
		if below < depth {
			kernel = enlarge(kernel, math.Sqrt2)
			prune(kernel, float32(0.05), 0.02)
			kernel = psf.Tidy(kernel)
		}
		window := func(side, most int) int {
			return min(side/2+int(2+0.05*float64(max(kernel.Rows, kernel.Cols))), most/4, int(70*scale)+1)
		}
		kernel = reframe(kernel, window(kernel.Rows, picture.Rows), window(kernel.Cols, picture.Cols), 0, 0)
		release := arena.Scope()
		l := newLevel(picture, shrink(s.Usable, scale), kernel, &arena)
		if err := l.alternate(ctx, 4e-3, 5e-4, int(8), 0.02, 0.05); err != nil {
			return nil, err
		}
		release()
	}
	return centred(kernel), nil
}

// alternate takes the two blocks in turn, while the cartoon's weight falls from first to last.
func (l *level) alternate(ctx context.Context, first, last float64, rounds int, ridge, faint float64) error {
	var weight float32
	sweep := solve.Alternate([]solve.Block{
		{Update: func() { l.drawCartoon(weight) }},
		{Update: func() {
			l.fitKernel(float32(ridge))
			prune(l.kernel, float32(faint), float32(0.03))
			l.transform(l.transfer, l.kernel)
		}},
	}, nil, l.arena)
	method := &solve.Method{Step: func(k int) {
		weight = float32(first * math.Pow(last/first, float64(k)/float64(rounds-1)))
		sweep(k)
	}}
	_, err := solve.Loop(ctx, method, l.kernel.Re, solve.Limits{Iterations: rounds}, l.arena, nil)
	return err
}
