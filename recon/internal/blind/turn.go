package blind

import (
	"context"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/field"
)

// Turn returns the blur of a camera that shook and turned. Guess, which may be nil, is the best single kernel.
// Unless the user has asked for it, it gives up with no blur as soon as the picture speaks against one, or if the path is slight.
func Turn(ctx context.Context, p Picture, guess *grid.Grid, asked bool, progress func(float64)) (Blur, error) {
	const tolerated = 0.1 // an ambiguity
	s, random := pathSearch{newPatchSource(p), guess, asked}, rand.New(rand.NewPCG(1, 1))
	t, err := s.run(ctx, random, progress)
	if err != nil || t.path == nil || !asked && t.negligible() {
		return Blur{}, err
	}
	if t.ambiguity() > tolerated { // as when one branch is mirrored, which other starts may avoid
		s.guess, s.forced = nil, true
		other, err := s.run(ctx, random, func(float64) {})
		if err != nil {
			return Blur{}, err
		}
		if other.score() > t.score() {
			t = other
		}
	}
	b := t.blur(p.Size)
	b.ambiguity = t.ambiguity()
	return b, nil
}

// negligible reports whether one kernel would serve, or the path is so short that it may stand for defocus.
func (p path) negligible() bool {
	const leastTurning, leastSpread = 0.5, 2 // pixels
	return p.turning() < leastTurning || !slices.ContainsFunc(corners, func(at offset) bool { return spread(p.kernel(at)) > leastSpread })
}

// ambiguity is mirrorAmbiguity, as far as the mirror image would differ in any corner.
func (t scoredPath) ambiguity() (ambiguity float64) {
	for _, at := range corners {
		ambiguity = max(ambiguity, mirrorAmbiguity(t.lead)*asymmetry(t.kernel(at)))
	}
	return ambiguity
}

// mostDrawn bounds the poses from which a kernel is drawn.
const mostDrawn = 1024

// blur returns the kernels over a picture, so close together that a mixture of neighbours is nearly right between them.
func (p path) blur(size image.Point) Blur {
	const leastCell, drift = 48, 0.5 // pixels; the drift is the standard deviation of a pose's move from one cell to the next
	const pathError = 0.03           // an Error, which that mixture makes
	p = p.subdivided(mostDrawn)
	radians := 2 * p.turning() / math.Hypot(float64(size.X), float64(size.Y))
	count := func(n int) int {
		return min(max(int(math.Round(float64(n)/max(drift/radians, leastCell))), 3), field.MaxLattice)
	}
	cells := image.Pt(count(size.X), count(size.Y))
	f := field.Lattice(size, cells, make([]*grid.Grid, cells.X*cells.Y))
	least, most := math.Inf(1), 0.0
	for i := range f.Kernels {
		f.Kernels[i] = p.kernel(offsetOf(f.Area(image.Rect(0, 0, 1, 1).Add(image.Pt(i%cells.X, i/cells.X))), size))
		least, most = min(least, spread(f.Kernels[i])), max(most, spread(f.Kernels[i]))
	}
	b := Varying(f)
	b.description = fmt.Sprintf("camera shake with a turn of about %.1f°, from %.0f to %.0f px long", evenLength*radians*180/math.Pi, evenLength*least, evenLength*most)
	b.Error = pathError
	return b
}
