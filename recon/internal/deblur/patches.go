package deblur

import (
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// patchSide is the longest side of the patches from which noise is estimated.
const patchSide = 256

// patch is the brightness of a part of the picture, without its outliers.
type patch struct {
	plane, seen []float32 // seen is 1 where a pixel was observed, else 0
	residual    *residualFilter
}

// patchSize is that of every patch.
func (s *shot) patchSize() image.Point {
	return image.Pt(min(patchSide, s.blurred.Dx()), min(patchSide, s.blurred.Dy()))
}

// examine returns what look finds in each of some patches, spread over the blurred part and its frames, up to most along each axis.
func examine[T any](s *shot, blur *grid.Grid, most int, look func(patch) T) []T {
	size, within := s.patchSize(), s.blurred.Size()
	down, across, frames := min(most, (within.Y+size.Y-1)/size.Y), min(most, (within.X+size.X-1)/size.X), min(most, s.Frames)
	found, filter := make([]T, frames*down*across), newResidualFilter(linop.NewKernel(blur, linop.Shape{Rows: size.Y, Cols: size.X}), size)
	arenas := make([]vec.Arena, vec.Workers)
	vec.Parallel(len(found), vec.Func(func(worker, i int) {
		arena := &arenas[worker]
		defer arena.Scope()()
		corner := image.Pt(spread(i%across, across, within.X-size.X), spread(i/across%down, down, within.Y-size.Y)).Add(s.blurred.Min)
		plane, seen := s.brightness(spread(i/(down*across), frames, s.Frames-1), image.Rectangle{Max: size}.Add(corner), arena)
		filter.dropOutliers(plane, seen, image.Rectangle{Max: size}, s.pedestal > 0, arena)
		found[i] = look(patch{plane, seen, filter})
	}))
	return found
}

// spread returns the i-th of n positions from 0 to last.
func spread(i, n, last int) int { return i * last / max(n-1, 1) }

// winsorise cuts the largest values of the patch's residual down to what noise reaches. The root of a streak is not
// a blurred picture, and its residual would pass for noise.
func (p patch) winsorise() {
	left := p.residual.of(p.plane, &vec.Arena{})
	limit := 2.5 * (vec.Quantile(left, 0.8) - vec.Quantile(left, 0.2)) // about 4 standard deviations
	vec.Add(p.plane, -1, left)
	vec.AtMost(left, left, limit)
	vec.AtLeast(left, left, -limit)
	vec.Add(p.plane, 1, left)
}
