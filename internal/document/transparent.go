package document

import (
	"math"
	"slices"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// observed returns the picture with NaN, which the engine takes as not observed, where it is fully transparent and
// filled with one colour. That filler, usually black, would otherwise be sharpened into a fringe.
// Where the alpha is only a mask over a real picture, all of that picture counts.
func observed(file *imageio.File) *grid.Grid {
	g := file.Grid
	if file.Alpha == nil || !isFilled(g, file.Alpha) {
		return g
	}
	masked := *g
	masked.Re = slices.Clone(g.Re)
	for frame := range g.Frames {
		for c := range g.Channels {
			plane := masked.Plane(frame, c)
			for i, a := range file.Alpha.Plane(frame, 0) {
				if a == 0 {
					plane[i] = float32(math.NaN())
				}
			}
		}
	}
	return &masked
}

// isFilled reports whether the transparent pixels are flat: nearly all have the colour of the one before.
func isFilled(g, alpha *grid.Grid) bool {
	same, all := 0, 0
	for frame := range g.Frames {
		for c := range g.Channels {
			plane, last := g.Plane(frame, c), -1
			for i, a := range alpha.Plane(frame, 0) {
				if a != 0 {
					continue
				}
				all++
				if last < 0 || plane[i] == plane[last] {
					same++
				}
				last = i
			}
		}
	}
	return all > 0 && 10*same >= 9*all && slices.Max(alpha.Re) > 0
}
