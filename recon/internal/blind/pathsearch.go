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

// pathSearch looks for the path that makes the spectra of a picture's patches likeliest. Unlike edges, those show a blur in fur and leaves too.
type pathSearch struct {
	*patchSource
	guess  *grid.Grid // one of the starts; it may be nil
	forced bool       // it goes on where the picture shows no shake
}

// scoredPath is a path with its scores.
type scoredPath struct {
	path
	evidence float64 // the nats for each frequency by which it beats no blur
	lead     float64 // over its mirror image; 0 if that was not tried
}

// score weighs the two. A path with one branch mirrored has nearly the right spectra, and a poor lead.
func (t scoredPath) score() float64 {
	const leadWeight = 0.006
	return t.evidence + leadWeight*t.lead
}

const (
	coarsestSide, conclusiveSide = 96, 128 // the least side of a picture at the first octave, and at one that can rule a shake out
	leastWindow, mostWindow      = 32, 160 // sides of a periodogram
	windowPerExtent              = 5
	firstPoses, mostPoses        = 16, 128
	resolvedExtent               = 7     // the extent in pixels from which an octave shows a path's shape
	leastEvidence                = 0.004 // the evidence from which a picture may have shaken
	mostOffTrunk                 = 0.12  // the share of poses off the trunk from which a path is tried without them too: a camera takes one way
	randomStarts, finalists      = 8, 3
	fitSteps                     = 40
)

// run goes from coarse to fine, and returns the best path in the picture's pixels, or none if it gives up.
func (s pathSearch) run(ctx context.Context, random *rand.Rand, progress func(float64)) (scoredPath, error) {
	top := 0
	for s.shortSide(top+1) >= coarsestSide {
		top++
	}
	var paths []scoredPath
	for octave, extent := top, 0; ; octave-- {
		unresolved := extent < resolvedExtent // the octave before was too coarse to tell
		if unresolved {
			paths = append(paths, s.initialPaths(random, octave)...)
		} else if trunk, moved := paths[0].trunk(); moved > mostOffTrunk {
			paths = append(paths, scoredPath{path: trunk})
		}
		if err := s.fitAll(ctx, paths, octave, extent); err != nil {
			return scoredPath{}, err
		}
		progress(float64(top+1-octave) / float64(top+1))
		best := paths[0]
		if extent = best.scaled(2).extent(); !s.forced && unresolved && best.evidence < leastEvidence && s.conclusive(octave) {
			return scoredPath{}, nil
		}
		if octave == 0 || 3*extent > mostWindow {
			if unresolved {
				best = s.orient(best, octave)
			}
			best.path = best.scaled(math.Exp2(float64(octave)))
			return best, nil
		}
		if paths = paths[:min(len(paths), finalists)]; !unresolved {
			paths = paths[:1]
		}
		for i := range paths {
			paths[i] = scoredPath{path: paths[i].scaled(2).subdivided(mostPoses)}
		}
	}
}

// conclusive reports whether an octave would show the shake, if there were one.
func (s pathSearch) conclusive(octave int) bool {
	const coarsest, visible = 2, 0.7 // an octave; the spread of a kernel, in pixels
	return octave == 0 || octave <= coarsest && s.shortSide(octave) >= conclusiveSide && (s.guess == nil || spread(s.guess) > visible*math.Exp2(float64(octave)))
}

// fitAll fits paths of about this extent to an octave, and puts the best first.
func (s pathSearch) fitAll(ctx context.Context, paths []scoredPath, octave, extent int) error {
	const mostPatches, budget = 56, 400_000 // pixels of all windows
	side := max(min(fft.Good(min(windowPerExtent*extent, mostWindow)+1), s.shortSide(octave)/2), leastWindow)
	spectra := newSpectra(s.patches(octave, min(mostPatches, budget/(side*side)), side, 3*side/2), side)
	none := spectra.cost(path{{}})
	for i, t := range paths {
		cost, err := t.fit(ctx, spectra, fitSteps)
		if err != nil {
			return err
		}
		if paths[i].evidence = none - cost; extent >= resolvedExtent {
			paths[i] = s.orient(paths[i], octave)
		}
	}
	slices.SortStableFunc(paths, func(a, b scoredPath) int { return cmp.Compare(b.score(), a.score()) })
	return nil
}

// orient returns the path or its mirror image, whichever the picture prefers.
func (s pathSearch) orient(t scoredPath, octave int) scoredPath {
	lead := mirrorLead(s.mirrorPatches(octave, t.extent()), t.scaled(1).kernel)
	return scoredPath{t.scaled(math.Copysign(1, lead)), t.evidence, math.Abs(lead)}
}

// initialPaths returns short, straight paths in random directions, and the guess.
func (s pathSearch) initialPaths(random *rand.Rand, octave int) (paths []scoredPath) {
	const reach, jitter = 1.5, 0.3 // pixels
	for range randomStarts {
		end, p := randomPose(random), make(path, firstPoses)
		for i := range p {
			p[i] = pose{}.plus(reach*(2*float64(i)/firstPoses-1), end)
		}
		paths = append(paths, scoredPath{path: p})
	}
	if s.guess != nil {
		paths = append(paths, scoredPath{path: pathOf(s.guess, 2*firstPoses).scaled(math.Exp2(float64(-octave)))})
	}
	for _, t := range paths {
		for i := range t.path {
			t.path[i] = t.path[i].plus(jitter, randomPose(random))
		}
	}
	return paths
}
