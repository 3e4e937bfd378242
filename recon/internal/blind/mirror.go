package blind

import (
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// mirrorLead says how clearly patches prefer their kernels to those kernels' mirror images, which have the same spectra.
// It is the sum of the variation that each saves once undone, over the root of the squares: about 0 for a tie, and 4 for a clear case.
func mirrorLead(patches []patch, kernel func(offset) *grid.Grid) float64 {
	saved, arenas := make([]float32, len(patches)), make([]vec.Arena, vec.Workers)
	vec.Parallel(len(patches), vec.Func(func(worker, i int) {
		k := kernel(patches[i].at)
		saved[i] = float32(variation(patches[i].Sample, mirrored(k), &arenas[worker]) - variation(patches[i].Sample, k, &arenas[worker]))
	}))
	return float64(total(saved)) / math.Sqrt(vec.Dot(saved, saved)+1e-30)
}

func mirrored(k *grid.Grid) *grid.Grid {
	turned := *k
	turned.Re = slices.Clone(k.Re)
	slices.Reverse(turned.Re)
	return &turned
}

// mostAmbiguity is the largest loss of confidence. The restoration then goes about a third of the way.
const mostAmbiguity = 0.5

// mirrorAmbiguity returns the share of the confidence that a kernel loses by such a lead.
func mirrorAmbiguity(lead float64) float64 {
	const tie, certain = 1, 3
	return mostAmbiguity * ramp(lead, certain, tie)
}

// asymmetry is 0 for a kernel that is about its own mirror image, and 1 where that would do harm in its place.
func asymmetry(k *grid.Grid) float64 {
	const alike, lopsided = 0.97, 0.85 // correlations
	soft := soften(reframe(centred(k), k.Rows, k.Cols, 0, 0), 1.5)
	return ramp(vec.Dot(soft.Re, mirrored(soft).Re)/vec.Dot(soft.Re, soft.Re), alike, lopsided)
}

// mirrorPatches returns the patches in which to try kernels of this extent against their mirror images.
func (s *patchSource) mirrorPatches(octave, extent int) []patch {
	const count, leastSide = 25, 128
	side := max(4*extent, leastSide)
	return s.patches(octave, count, side/2, side)
}

// WithAmbiguity returns a blur whose Confidence is low if it is a free form that does no better than its mirror image, or is a peak in a haze.
// In a small part of a picture, the lines of a building have the spectrum of a trail, and give such a kernel.
func (b Blur) WithAmbiguity(p Picture) Blur {
	const trail, haze = 0.95, 0.8 // the share of the spread that the core has
	if b.Family == nil {
		lead := mirrorLead(newPatchSource(p).mirrorPatches(0, max(b.PSF.Rows, b.PSF.Cols)), func(offset) *grid.Grid { return b.PSF })
		b.ambiguity = max(mirrorAmbiguity(lead), mostAmbiguity*ramp(coreSpread(b.PSF)/spread(b.PSF), trail, haze))
	}
	return b
}
