package blind

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math/rand/v2"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
)

// search is that for the path that makes the spectra of an area's patches likeliest. Unlike edges, those show a blur in fur and leaves too.
type search struct {
	*survey
	area    image.Rectangle
	turns   bool
	patches int        // how many, at most
	starts  int        // how many random paths set out
	guess   *grid.Grid // one more start; it may be nil
	// promising, if not nil, says whether to go on from a coarse octave.
	promising func(lead trail) bool
}

// trail is a path with its score.
type trail struct {
	path
	evidence float64 // the nats for each frequency by which it beats no blur
	octave   int     // at which that was weighed
}

const (
	coarsestSide            = 96      // the least side of an area at the first octave
	leastWindow, mostWindow = 32, 160 // sides of a periodogram
	windowPerKernel         = 3.75
	firstPoses, mostPoses   = 16, 128
	resolved                = 7 // the extent in pixels from which an octave shows a path's shape
	settling                = 40
)

// run goes from coarse to fine, and returns the best path in the picture's pixels. It may be the mirror image of the true one.
func (s search) run(ctx context.Context, progress func(float64)) (trail, error) {
	short, top := min(s.area.Dx(), s.area.Dy()), 0
	for short>>(top+1) >= coarsestSide {
		top++
	}
	random := rand.New(rand.NewPCG(1, uint64(K("SEED", 1))))
	var trails []trail
	for octave := top; ; octave-- {
		extent := 0
		if trails != nil {
			extent = trails[0].extent()
		}
		for i := range trails {
			trails[i].path = trails[i].filled(mostPoses)
		}
		if extent < resolved {
			trails = append(trails, s.setOut(random, octave)...)
		}
		spectra := s.spectra(octave, extent)
		none := spectra.cost(path{{}})
		out := ""
		for i := range trails {
			cost, err := trails[i].settle(ctx, spectra, int(K("IT", settling)))
			if err != nil {
				return trail{}, err
			}
			trails[i].evidence, trails[i].octave = none-cost, octave
			out += fmt.Sprintf(" %.4f/%d/%d/%.1f", none-cost, trails[i].extent(), len(trails[i].path), trails[i].turning())
		}
		Debug(" oct %d n=%d%s", octave, len(spectra.places), out)
		slices.SortStableFunc(trails, func(a, b trail) int { return cmp.Compare(b.evidence, a.evidence) })
		progress(float64(top+1-octave) / float64(top+1))
		lead := trails[0]
		if octave == 0 || 2*windowPerKernel*float64(lead.extent()) > 1.5*mostWindow || s.promising != nil && !s.promising(lead) {
			lead.path = lead.scaled(float64(int(1) << octave))
			return lead, nil
		}
		keep := 1
		if extent < resolved { // the next octave tells the leaders apart better
			keep = int(K("KEEP", 3))
		}
		trails = trails[:min(len(trails), keep)]
		for i := range trails {
			trails[i].path = trails[i].scaled(2)
		}
	}
}

// spectra returns those of an octave, for kernels of this extent there.
func (s search) spectra(octave, extent int) *spectra {
	side := fft.Good(min(max(int(windowPerKernel*float64(extent)), leastWindow), mostWindow))
	side = max(min(side, min(s.area.Dx(), s.area.Dy())>>octave/2), leastWindow)
	most := 3 * side / 2 // a turn changes the kernel within a larger patch
	if !s.turns {
		most = 4 * side
	}
	const budget = 400_000 // pixels of all windows
	count := min(s.patches, budget/(side*side))
	return newSpectra(s.survey.patches(s.area, octave, count, side, most), side)
}

// setOut returns short, straight paths in random directions, and the guess.
func (s search) setOut(random *rand.Rand, octave int) (trails []trail) {
	const reach, jitter = 1.5, 0.3 // pixels
	for range s.starts {
		end, p := randomPose(random, s.turns), make(path, firstPoses)
		for i := range p {
			p[i] = pose{}.plus(reach*(2*float64(i)/firstPoses-1), end)
		}
		trails = append(trails, trail{path: p})
	}
	if s.guess != nil {
		trails = append(trails, trail{path: pathOf(s.guess, 2*firstPoses).scaled(1 / float64(int(1)<<octave))})
	}
	for _, t := range trails {
		for i := range t.path {
			t.path[i] = t.path[i].plus(jitter, randomPose(random, s.turns))
		}
	}
	return trails
}
