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
	longest = 170 // the largest side of a kernel
	// The side of the picture at one level lies between these; a fine level takes a part of it.
	leastSide, mostSide = 288, 640
	pixelsPerKernel     = 14      // that side, over the kernel's at the level before
	leastScored         = 80 * 80 // pixels; fewer give unreliable scores
	levelBudget         = 230_000 // pixels at one level, over all tracks
)

// start is one way to estimate a free-form kernel. What brings out a long, faint trail in one picture invents a haze in another.
type start struct {
	equalised bool    // it sees the picture with its local contrast evened out, so that dim parts count too
	sparsity  float64 // a factor on the edges' weight at the coarse levels, for fewer of them
	last      float64 // that weight in a level's last round
	width     float64 // of the Gaussian that it starts from
	growth    float32 // the most that a fitted kernel may sum to
	faint     float32 // for prune
	skip      int     // coarse levels, where a kernel can grow along edges that all run one way
}

var starts = []start{
	{equalised: true, sparsity: 6, last: 3e-4, width: 1.2, growth: 1.5, faint: 0.08},
	{equalised: true, sparsity: 6, last: 3e-4, width: 0.5, growth: 1.5, faint: 0.08},
	{equalised: false, sparsity: 2, last: 3e-4, width: 0.5, growth: 1.5, faint: 0.08},
	{equalised: true, sparsity: 7, last: 1.2e-3, width: 0.5, growth: 1.5, faint: 0.08},
	{equalised: false, sparsity: 4, last: 5e-4, width: 1.2, growth: 1.25, faint: 0.06},
	{equalised: true, sparsity: 2, last: 3e-4, width: 2, growth: 1.5, faint: 0.08, skip: 2},
	{equalised: true, sparsity: 12, last: 5e-4, width: 1.2, growth: 2.5, faint: 0.12},
	{equalised: false, sparsity: 1, last: 5e-4, width: 0.5, growth: 1.1, faint: 0.1, skip: 3},
}

// track is a start on its way from coarse to fine.
type track struct {
	start
	kernel *grid.Grid
	cost   float64
}

// pyramid returns the sample at each depth, which counts steps of √2 below full size.
func (s Sample) pyramid() []Sample {
	const coarsest, deepest = 36, 8 // the least side of a picture that still shows edges
	depths := min(max(int(2*math.Log2(float64(min(s.Picture.Rows, s.Picture.Cols))/coarsest)), 0), deepest) + 1
	levels := []Sample{s}
	for depth := 1; depth < depths; depth++ {
		from := max(depth-4, 0) // a few steps at once, as each adds a little blur
		levels = append(levels, levels[from].shrink(scaleAt(depth-from)))
	}
	return levels
}

// sideFor returns how much of a level to look at, given the leading kernel of the level before. A small kernel needs few pixels.
func sideFor(kernel *grid.Grid) int {
	if kernel == nil {
		return leastSide
	}
	return min(max(pixelsPerKernel*max(kernel.Rows, kernel.Cols), leastSide), mostSide)
}

func scaleAt(depth int) float64 { return math.Pow(2, -float64(depth)/2) }

// proposeShakes estimates free-form kernels from the edges of a sample, given that without its clipped parts, and its noise.
// The problem is not convex, so every start is run, and the worst are dropped as the picture grows.
func proposeShakes(ctx context.Context, s, plain Sample, noise float64, starts []start, progress func(float64)) (blurs []Blur, err error) {
	background, hasLamps := plain, s.hasClippedLamps()
	if hasLamps {
		background = s.inpainted(s.lampLevel())
	}
	var pyramids [3][]Sample // for the scorer, and for the starts without and with an equalised contrast
	vec.Parallel(len(pyramids), vec.Func(func(_, i int) {
		switch {
		case i == 0:
			pyramids[i] = plain.pyramid()
		case i == 1:
			pyramids[2] = background.equalised().pyramid()
		case hasLamps:
			pyramids[1] = background.pyramid()
		}
	}))
	if !hasLamps {
		pyramids[1] = pyramids[0]
	}
	tracks := make([]track, len(starts))
	for i := range starts {
		tracks[i].start = starts[i]
	}
	scored := false
	for depth := len(pyramids[0]) - 1; depth >= 0; depth-- {
		area := pyramids[0][depth].richestArea(sideFor(tracks[0].kernel))
		views := [3]Sample{pyramids[0][depth].crop(area), pyramids[1][depth].crop(area), pyramids[2][depth].crop(area)}
		level := views[0]
		if scored {
			tracks = tracks[:min(len(tracks), max(1, levelBudget/len(level.Picture.Re)))]
		}
		var sc *scorer
		if scored = depth > 0 && len(tracks) > 1 && len(level.Picture.Re) >= leastScored; scored {
			sc = newScorer(level, fewFrequencies)
		}
		err := task.Each(ctx, len(tracks), func(ctx context.Context, i int, arena *vec.Arena) error {
			t := &tracks[i]
			if t.skip--; t.skip >= 0 && !scored && depth > 0 {
				return nil
			}
			view := views[1]
			if t.equalised {
				view = views[2]
			}
			t.kernel = t.window(view.Picture, depth)
			err := t.alternate(ctx, newLevel(view, t.kernel, arena), depth, noise*scaleAt(depth))
			if scored && err == nil {
				t.cost = sc.score(Blur{PSF: t.kernel}, arena).cost
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(tracks, func(a, b track) int { return cmp.Compare(a.cost, b.cost) })
		progress(scaleAt(depth))
	}
	for _, t := range tracks {
		blurs = append(blurs, Blur{PSF: centred(t.kernel)})
	}
	return blurs, nil
}

// window returns the kernel for the next depth, with room to grow. Its size thus follows what it holds, and need not be known.
func (t *track) window(picture *grid.Grid, depth int) *grid.Grid {
	if t.kernel == nil {
		return widen(reframe(psf.Gaussian.New(t.width), 3, 3, 0, 0), picture, depth)
	}
	k := enlarge(t.kernel, math.Sqrt2)
	prune(k, t.faint, 0.01)
	return widen(psf.Tidy(k), picture, depth)
}

func widen(k, picture *grid.Grid, depth int) *grid.Grid {
	room := 2 + max(k.Rows, k.Cols)/20
	radius := func(side, most int) int { return min(side/2+room, most/4, int(longest/2*scaleAt(depth))+1) }
	return reframe(k, radius(k.Rows, picture.Rows), radius(k.Cols, picture.Cols), 0, 0)
}

// alternate takes the two blocks in turn, while the edges' weight falls. It stays above what would draw the noise.
func (s start) alternate(ctx context.Context, l *level, depth int, noise float64) error {
	const first = 4e-3
	rounds := 8
	if len(l.blurred) > 450*450 { // the kernel is then large, and has little left to gain
		rounds = 4
	}
	boost := math.Pow(s.sparsity, min(1, float64(depth)/3))
	return l.run(ctx, rounds, func(done float32) {
		l.findEdges(float32(boost*first*math.Pow(s.last/first, float64(done)) + 2*noise*noise))
		l.fitKernel(s.growth, s.faint)
	})
}

// run calls round with the share of the rounds that are done, from 0 to 1.
func (l *level) run(ctx context.Context, rounds int, round func(done float32)) error {
	method := &solve.Method{X: l.kernel.Re, Step: func(k int) { round(float32(k) / float32(rounds-1)) }}
	_, err := solve.Loop{Iterations: rounds}.Run(ctx, method, l.arena)
	return err
}
