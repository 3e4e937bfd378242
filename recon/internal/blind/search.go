package blind

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
)

// search is that for the path that makes the spectra of a picture's patches likeliest. Unlike edges, those show a blur in fur and leaves too.
type search struct {
	*survey
	guess   *grid.Grid // one of the starts; it may be nil
	insists bool       // it goes on where the picture shows no shake
}

// trail is a path with its scores.
type trail struct {
	path
	evidence float64 // the nats for each frequency by which it beats no blur
	lead     float64 // over its mirror image; 0 if that was not tried
}

// merit trades the two. A path with one branch mirrored has nearly the right spectra, and a poor lead.
func (t trail) merit() float64 {
	const leadWeight = 0.006
	return t.evidence + leadWeight*t.lead
}

const (
	coarsestSide, tellingSide = 96, 128 // the least side of a picture at the first octave, and at one that can rule a shake out
	leastWindow, mostWindow   = 32, 160 // sides of a periodogram
	windowPerExtent           = 5
	firstPoses, mostPoses     = 16, 128
	resolved                  = 7     // the extent in pixels from which an octave shows a path's shape
	shaken                    = 0.004 // the evidence from which a picture may have shaken
	branched                  = 0.12  // the share of poses off the trunk from which a path is tried without them too: a camera takes one way
	randomStarts, finalists   = 8, 3
	settling                  = 40 // steps
)

// run goes from coarse to fine, and returns the best path in the picture's pixels, or none if it gives up.
func (s search) run(ctx context.Context, random *rand.Rand, progress func(float64)) (trail, error) {
	top := 0
	for s.shortSide(top+1) >= coarsestSide {
		top++
	}
	var trails []trail
	for octave, extent := top, 0; ; octave-- {
		open := extent < resolved // the octave before was too coarse to tell
		if open {
			trails = append(trails, s.setOut(random, octave)...)
		} else if trunk, moved := trails[0].trunk(); moved > branched {
			trails = append(trails, trail{path: trunk})
		}
		if err := s.settleAll(ctx, trails, octave, extent); err != nil {
			return trail{}, err
		}
		progress(float64(top+1-octave) / float64(top+1))
		best := trails[0]
		if extent = best.scaled(2).extent(); !s.insists && open && best.evidence < shaken && s.telling(octave) {
			return trail{}, nil
		}
		if octave == 0 || 3*extent > mostWindow {
			if open {
				best = s.orient(best, octave)
			}
			best.path = best.scaled(math.Exp2(float64(octave)))
			return best, nil
		}
		if trails = trails[:min(len(trails), finalists)]; !open {
			trails = trails[:1]
		}
		for i := range trails {
			trails[i] = trail{path: trails[i].scaled(2).filled(mostPoses)}
		}
	}
}

// telling reports whether an octave would show the shake, if there were one.
func (s search) telling(octave int) bool {
	const coarsest, visible = 2, 0.7 // an octave; the spread of a kernel, in pixels
	return octave == 0 || octave <= coarsest && s.shortSide(octave) >= tellingSide && (s.guess == nil || spread(s.guess) > visible*math.Exp2(float64(octave)))
}

// settleAll fits trails of about this extent to an octave, and puts the best first.
func (s search) settleAll(ctx context.Context, trails []trail, octave, extent int) error {
	const mostPatches, budget = 56, 400_000 // pixels of all windows
	side := max(min(fft.Good(min(windowPerExtent*extent, mostWindow)+1), s.shortSide(octave)/2), leastWindow)
	spectra := newSpectra(s.patches(octave, min(mostPatches, budget/(side*side)), side, 3*side/2), side)
	none := spectra.cost(path{{}})
	for i, t := range trails {
		cost, err := t.settle(ctx, spectra, settling)
		if err != nil {
			return err
		}
		if trails[i].evidence = none - cost; extent >= resolved {
			trails[i] = s.orient(trails[i], octave)
		}
	}
	slices.SortStableFunc(trails, func(a, b trail) int { return cmp.Compare(b.merit(), a.merit()) })
	return nil
}

// orient returns the trail or its mirror image, whichever the picture prefers.
func (s search) orient(t trail, octave int) trail {
	lead := mirrorLead(s.mirrorPatches(octave, t.extent()), t.scaled(1).kernel)
	return trail{t.scaled(math.Copysign(1, lead)), t.evidence, math.Abs(lead)}
}

// setOut returns short, straight paths in random directions, and the guess.
func (s search) setOut(random *rand.Rand, octave int) (trails []trail) {
	const reach, jitter = 1.5, 0.3 // pixels
	for range randomStarts {
		end, p := randomPose(random), make(path, firstPoses)
		for i := range p {
			p[i] = pose{}.plus(reach*(2*float64(i)/firstPoses-1), end)
		}
		trails = append(trails, trail{path: p})
	}
	if s.guess != nil {
		trails = append(trails, trail{path: pathOf(s.guess, 2*firstPoses).scaled(math.Exp2(float64(-octave)))})
	}
	for _, t := range trails {
		for i := range t.path {
			t.path[i] = t.path[i].plus(jitter, randomPose(random))
		}
	}
	return trails
}
