package raster

import (
	"slices"
	"strings"

	"resolvent/recon/grid"
)

// TurnUpright applies the orientation to the pixels, and resets it so that it is applied only once.
func (p *Picture) TurnUpright() {
	if p.Orientation < 2 || p.Orientation > 8 {
		return
	}
	cols, rows, transposed := p.Grid.Cols, p.Grid.Rows, p.Orientation >= 5
	turn(p.Grid, p.Orientation)
	if p.Alpha != nil {
		turn(p.Alpha, p.Orientation)
	}
	if lost := p.Upright(cols, rows); lost != nil {
		p.Note("The picture was turned upright. Its %s could not be turned with it: left out.", strings.Join(lost, ", "))
	}
	if transposed {
		p.Spacing[0], p.Spacing[1] = p.Spacing[1], p.Spacing[0]
	}
	p.Shape = [4]int{} // no description of the stored pixels holds now
}

// turn rearranges a real grid in place.
func turn(g *grid.Grid, orientation int) {
	// The upright pixel (y, x) is stored at origin + y·down + x·right.
	origin, down, right := 0, g.Cols, 1
	switch orientation {
	case 2, 3, 7, 8: // the stored columns run backwards
		origin, right = g.Cols-1, -1
	}
	switch orientation {
	case 3, 4, 6, 7: // the stored rows run backwards
		origin, down = origin+(g.Rows-1)*g.Cols, -g.Cols
	}
	if orientation >= 5 {
		g.Rows, g.Cols, down, right = g.Cols, g.Rows, right, down
	}

	const band = 64 // columns at a time, so that a transposition stays in the cache
	stored := make([]float32, g.Rows*g.Cols)
	for at := 0; at < len(g.Re); at += len(stored) {
		plane := g.Re[at : at+len(stored)]
		copy(stored, plane)
		for left := 0; left < g.Cols; left += band {
			for y := range g.Rows {
				for x := left; x < min(left+band, g.Cols); x++ {
					plane[y*g.Cols+x] = stored[origin+y*down+x*right]
				}
			}
		}
	}
}

// Flip turns a real grid upside down, in place.
func Flip(g *grid.Grid) { turn(g, 4) }

// FlippedPSF returns a real PSF upside down, with its centre still in the middle, or still in the corner.
// An even number of rows about the middle gets one of zeros.
func FlippedPSF(g *grid.Grid) *grid.Grid {
	plane, rows, mirror := g.Plane(0, 0), g.Rows|1, g.Rows&^1 // row i becomes row mirror − i
	if corner, above := plane[0], plane[(g.Rows-1)*g.Cols]; g.Rows >= 4 &&
		corner == slices.Max(plane) && corner > above && above > plane[g.Rows/2*g.Cols+g.Cols/2] {
		rows, mirror = g.Rows, g.Rows // it wraps around row 0
	}
	flipped := grid.New(g.Frames, g.Channels, rows, g.Cols)
	for line := range len(g.Re) / g.Cols {
		row := (mirror - line%g.Rows) % rows
		copy(flipped.Plane(0, line/g.Rows)[row*g.Cols:], g.Re[line*g.Cols:][:g.Cols])
	}
	return flipped
}
