package blind

import (
	"cmp"
	"context"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

const (
	longest = 140 // the largest side of a kernel
	rounds  = 8   // at each depth
)

// trace estimates a free-form kernel, given the noise. Depth counts steps of √2 below full size.
// The problem is not convex, so several tempers start, and the judge thins them out as the picture grows.
func trace(ctx context.Context, s Sample, noise float64, progress func(float64)) (*grid.Grid, error) {
	const coarsest, deepest = 36, 8 // the least side of a picture that still shows edges
	side := min(s.Picture.Rows, s.Picture.Cols)
	var flat bool
	s.Picture, flat = onPaper(s.Picture)
	field := enter(flat)
	budget := max(140_000, len(s.Picture.Re)*3/4) // pixels at each depth, over all entrants
	var j *judge
	for depth := min(max(int(2*math.Log2(float64(side)/coarsest)), 0), deepest); depth >= 0; depth-- {
		scale := math.Pow(2, -float64(depth)/2)
		small := Sample{Picture: shrink(s.Picture, scale), Usable: shrink(s.Usable, scale)}
		if j != nil {
			field = field[:min(len(field), max(1, budget/len(small.Picture.Re)))]
		}
		if j = nil; len(field) > 1 && (len(small.Picture.Re) >= 80*80 || depth == 0) { // fewer pixels would misjudge
			j = newJudge(small.Picture)
		}
		err := task.Each(ctx, len(field), func(ctx context.Context, i int, arena *vec.Arena) error {
			e := &field[i]
			if e.wait--; e.wait >= 0 && j == nil {
				return nil
			}
			e.kernel = e.window(small.Picture, scale)
			err := e.alternate(ctx, newLevel(small, e.kernel, arena), depth, noise*scale, func(done int) {
				progress(scale * math.Pow(2, (float64(done)/rounds-1)/2))
			})
			if j != nil {
				e.cost = j.allow(Blur{PSF: e.kernel}).fit.Cost * (1 + 1.5*math.Pow(scatter(e.kernel), 2))
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(field, func(a, b entrant) int { return cmp.Compare(a.cost, b.cost) })
	}
	return centred(field[0].kernel), nil
}

// window returns the kernel for the next depth, with room to grow. Its size thus follows what it holds, and need not be known.
func (e *entrant) window(picture *grid.Grid, scale float64) *grid.Grid {
	k := reframe(psf.Gaussian.New(0.5), 3, 3, 0, 0)
	if e.kernel != nil {
		k = enlarge(e.kernel, math.Sqrt2)
		prune(k, e.faint, 0.01)
		k = psf.Tidy(k)
	}
	room := 2 + max(k.Rows, k.Cols)/20
	radius := func(side, most int) int { return min(side/2+room, most/4, int(longest/2*scale)+1) }
	return reframe(k, radius(k.Rows, picture.Rows), radius(k.Cols, picture.Cols), 0, 0)
}

// alternate takes the two blocks in turn, while the cartoon's weight falls. It stays above what would draw the noise.
func (t temper) alternate(ctx context.Context, l *level, depth int, noise float64, observe func(done int)) error {
	const first, last = 4e-3, 5e-4
	var weight float64
	bold := math.Pow(t.bold, min(1, float64(depth)/3))
	sweep := solve.Alternate(ctx, []solve.Block{
		{Update: func() { l.drawCartoon(float32(weight), t.printed) }},
		{Update: func() {
			l.fitKernel(t.growth)
			prune(l.kernel, t.faint, 0.015)
			l.transform(l.transfer, l.kernel)
		}},
	}, nil, l.arena)
	method := &solve.Method{X: l.kernel.Re, Step: func(k int) {
		weight = bold*first*math.Pow(last/first, float64(k)/(rounds-1)) + 2*noise*noise
		sweep(k)
	}}
	_, err := solve.Loop{Iterations: rounds, Progress: observe}.Run(ctx, method, l.arena)
	return err
}
