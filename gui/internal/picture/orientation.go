package picture

import (
	"image"

	"github.com/disintegration/imaging"
)

// Orientation is how a picture is turned for display. The zero value leaves it as it is stored.
type Orientation struct {
	turns    int  // quarter turns clockwise
	mirrored bool // left to right, after turning
}

// Turned returns o after a quarter turn clockwise on the screen.
func (o Orientation) Turned() Orientation {
	if o.mirrored {
		o.turns += 2
	}
	return Orientation{(o.turns + 1) % 4, o.mirrored}
}

// Flipped returns o after left and right on the screen have changed places.
func (o Orientation) Flipped() Orientation { return Orientation{o.turns, !o.mirrored} }

// forward turns a direction in the picture into one on the screen.
func (o Orientation) forward(p Point) Point {
	for range o.turns {
		p = Point{-p.Y, p.X}
	}
	if o.mirrored {
		p.X = -p.X
	}
	return p
}

func (o Orientation) back(p Point) Point {
	if o.mirrored {
		p.X = -p.X
	}
	for range o.turns {
		p = Point{p.Y, -p.X}
	}
	return p
}

// size serves both ways.
func (o Orientation) size(p image.Point) image.Point {
	if o.turns%2 == 1 {
		p.X, p.Y = p.Y, p.X
	}
	return p
}

// apply is forward for pixels. The library's turns are anticlockwise.
func (o Orientation) apply(m *image.NRGBA) *image.NRGBA {
	if o.turns > 0 {
		m = []func(image.Image) *image.NRGBA{1: imaging.Rotate270, 2: imaging.Rotate180, 3: imaging.Rotate90}[o.turns](m)
	}
	if o.mirrored {
		m = imaging.FlipH(m)
	}
	return m
}
