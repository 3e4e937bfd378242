package blind

import (
	"context"
	"fmt"
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/field"
)

// Turn returns the blur of a camera that shook and turned. Guess, which may be nil, is the best single kernel.
// Unless it is sure that there is a turn, it returns no blur as soon as that is unlikely, and one kernel where the turn is too slight to matter.
func Turn(ctx context.Context, p Picture, guess *grid.Grid, sure bool, progress func(float64)) (Blur, error) {
	s := search{survey: newSurvey(p), area: p.Within, turns: true, patches: 56, starts: int(K("STARTS", 8)), guess: guess}
	t, err := s.run(ctx, progress)
	if err != nil {
		return Blur{}, err
	}
	small := t.scaled(1 / float64(int(1)<<t.octave))
	lead := mirrorLead(s.mirrorPatches(p.Within, t.octave, small.extent()), small.kernel)
	path := t.scaled(math.Copysign(1, lead))
	Debug("evidence %.4f lead %.1f turning %.2f ext %d", t.evidence, lead, path.turning(), path.extent())
	if K("Q", 0) > 0 {
		quit(path)
	}
	b := path.blur(p.Size)
	b.doubt = mirrorDoubt(b.Field.Kernels[0], math.Abs(lead))
	return b, nil
}

// mostDrawn bounds the poses from which a kernel is drawn.
const mostDrawn = 1024

// blur returns the kernels over a picture, so close together that a mixture of neighbours is nearly right between them.
func (p path) blur(size image.Point) Blur {
	const leastCell, drift = 48, 0.5 // pixels; the drift is the standard deviation of a pose's move from one cell to the next
	p = p.filled(mostDrawn)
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
	b.words = fmt.Sprintf("camera shake with a turn of about %.1f°, from %.0f to %.0f px long", evenLength*radians*180/math.Pi, evenLength*least, evenLength*most)
	b.Error = K("ERR", 0.03)
	return b
}
