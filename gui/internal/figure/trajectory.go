package figure

import (
	"image"
	"image/color"
	"math"
	"slices"

	"resolvent/gui/internal/picture"
	"resolvent/recon/grid"
)

// Trajectory draws the readouts of a scan's first frame in grey. The first is white, to show the path of one.
func Trajectory(t *grid.Grid) *grid.Grid {
	const side, margin, centre = 768, 8, 384.5
	const jump = side / 16 // pixels, to the next readout in a plain list of samples
	down, across := t.Plane(0, 0), t.Plane(0, 1)
	scale := (side/2 - margin) / float64(max(slices.Max(down), -slices.Min(down), slices.Max(across), -slices.Min(across), 1))
	var paths [][]picture.Point
	for readout := range t.Cols {
		var path []picture.Point
		for i := readout; i < len(down); i += t.Cols {
			p := picture.Point{X: centre + scale*float64(across[i]), Y: centre + scale*float64(down[i])}
			if n := len(path); n > 0 && math.Hypot(p.X-path[n-1].X, p.Y-path[n-1].Y) >= jump {
				paths, path = append(paths, path), nil
			}
			path = append(path, p)
		}
		paths = append(paths, path)
	}
	drawing, g := image.NewRGBA(image.Rect(0, 0, side, side)), grid.New(1, 1, side, side)
	Stroke(drawing, 1, color.Gray{Y: 0x80}, paths...)
	Stroke(drawing, 1.5, color.White, paths[0])
	for i := range g.Re {
		g.Re[i] = float32(drawing.Pix[4*i]) / 0xff
	}
	return g
}
