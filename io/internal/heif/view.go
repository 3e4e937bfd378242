package heif

import (
	"fmt"
	"image"
	"math"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/reading"
	"resolvent/recon/grid"
)

// view returns the part of the stored pixels that is shown, and how it is turned. The properties apply in their order.
func view(it *item, cols, rows int) (shown image.Rectangle, turn meta.Turn, err error) {
	shown = image.Rect(0, 0, cols, rows)
	for _, p := range it.properties {
		b := bits{data: p.data}
		switch p.kind {
		case "irot": // quarter turns anticlockwise
			for range b.uint(8) & 3 {
				turn = meta.Turn{Transpose: !turn.Transpose, FlipX: turn.FlipY, FlipY: !turn.FlipX}
			}
		case "imir":
			if b.uint(8)&1 == 1 {
				turn.FlipX = !turn.FlipX
			} else {
				turn.FlipY = !turn.FlipY
			}
		case "clap":
			crop := aperture(&b, shown, turn)
			if crop.Empty() || !crop.In(shown) {
				return shown, turn, fmt.Errorf("%w: its crop lies outside the picture", reading.ErrDamaged)
			}
			shown = crop
		}
	}
	return shown, turn, nil
}

// aperture reads a clean aperture: a size, and an offset from the centre, both of the picture as it has been turned so far.
func aperture(b *bits, within image.Rectangle, turn meta.Turn) image.Rectangle {
	ratio := func() float64 { return float64(int32(b.uint(32))) / float64(max(b.uint(32), 1)) }
	cols, rows, x, y := ratio(), ratio(), ratio(), ratio()
	if turn.FlipX {
		x = -x
	}
	if turn.FlipY {
		y = -y
	}
	if turn.Transpose {
		cols, rows, x, y = rows, cols, y, x
	}
	corner := within.Min.Add(image.Pt(int(math.Floor(x+(float64(within.Dx())-cols)/2)), int(math.Floor(y+(float64(within.Dy())-rows)/2))))
	return image.Rectangle{corner, corner.Add(image.Pt(int(math.Round(cols)), int(math.Round(rows))))}
}

// crop shrinks one frame in place.
func crop(g *grid.Grid, to image.Rectangle) {
	kept := g.Re[:0]
	for c := range g.Channels {
		for row := to.Min.Y; row < to.Max.Y; row++ {
			kept = append(kept, g.Plane(0, c)[row*g.Cols:][to.Min.X:to.Max.X]...)
		}
	}
	g.Re, g.Rows, g.Cols = kept, to.Dy(), to.Dx()
}
