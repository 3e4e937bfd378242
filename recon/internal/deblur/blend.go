package deblur

import (
	"image"

	"resolvent/recon/grid"
)

// overlap is what a tile found just beyond one side of its core. Where the PSF is long and not quite right, neighbours
// disagree a little, and would show a line if they were not faded into each other.
type overlap struct {
	*grid.Grid
	at      image.Point // in the result
	outward image.Point
	frame   int
}

// overlaps cuts those of a solved tile that lie within the result.
func (s *shot) overlaps(t tile, x []float32, covered extent) (overlaps []overlap) {
	for _, outward := range []image.Point{{X: -1}, {X: 1}, {Y: -1}, {Y: 1}} {
		reach := image.Pt(outward.X*min(t.fade.X, t.core.Dx()/2), outward.Y*min(t.fade.Y, t.core.Dy()/2))
		beside := t.core.Add(image.Pt(outward.X*t.core.Dx(), outward.Y*t.core.Dy()))
		if part := t.core.Add(reach).Intersect(beside).Intersect(covered.Rectangle); !part.Empty() {
			h := overlap{grid.New(1, s.Channels, part.Dy(), part.Dx()), part.Min.Sub(covered.Min), outward, t.frame - covered.frame}
			s.write(h.Grid, image.Point{}, x, t, part)
			overlaps = append(overlaps, h)
		}
	}
	return overlaps
}

// blend fades the overlaps into the result. They meet only at corners, so going by direction makes the tiles' order irrelevant.
func blend(result *grid.Grid, overlaps []overlap) {
	for _, across := range []bool{true, false} {
		for _, h := range overlaps {
			if across == (h.outward.X != 0) {
				h.fadeInto(result.Frame(h.frame))
			}
		}
	}
}

func (h overlap) fadeInto(dst *grid.Grid) {
	for line := range h.Channels * h.Rows {
		row := line % h.Rows
		own := dst.Plane(0, line/h.Rows)[(h.at.Y+row)*dst.Cols+h.at.X:]
		for col, value := range h.Re[line*h.Cols:][:h.Cols] {
			// From the middle of the overlap, -½ is at the seam and ½ at its far side.
			far := float32(h.outward.X)*((float32(col)+0.5)/float32(h.Cols)-0.5) + float32(h.outward.Y)*((float32(row)+0.5)/float32(h.Rows)-0.5)
			own[col] += (0.25 - far/2) * (value - own[col])
		}
	}
}
