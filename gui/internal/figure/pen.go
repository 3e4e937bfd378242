// Package figure draws plots, and pictures with their labels. The window and the exported figure share it.
package figure

import (
	"image"
	"image/color"
	"math"
	"slices"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"

	"resolvent/gui/internal/picture"
)

// Stroke draws a smooth line through the points of each path.
func Stroke(dst *image.RGBA, width float64, colour color.Color, paths ...[]picture.Point) {
	var box image.Rectangle // the cost goes with its area
	for _, p := range slices.Concat(paths...) {
		box = box.Union(image.Rectangle{p.Pixel(), p.Pixel()}.Inset(-2 - int(width)))
	}
	if box = box.Intersect(dst.Rect); box.Empty() {
		return
	}
	r := vector.NewRasterizer(box.Dx(), box.Dy())
	for _, points := range paths {
		for i := 1; i < len(points); i++ {
			a, b := points[i-1], points[i]
			sin, cos := math.Sincos(math.Atan2(b.Y-a.Y, b.X-a.X))
			corner := func(p picture.Point, along, across float64) (x, y float32) {
				return float32(p.X + (along*cos-across*sin)*width/2 - float64(box.Min.X)),
					float32(p.Y + (along*sin+across*cos)*width/2 - float64(box.Min.Y))
			}
			r.MoveTo(corner(a, -0.5, -1))
			r.LineTo(corner(b, 0.5, -1))
			r.LineTo(corner(b, 0.5, 1))
			r.LineTo(corner(a, -0.5, 1))
			r.ClosePath()
		}
	}
	r.Draw(dst, box, image.NewUniform(colour), image.Point{})
}

var typeface = sync.OnceValue(func() *opentype.Font {
	f, _ := opentype.Parse(goregular.TTF) // it is built in, and the tests draw with it
	return f
})

// pen writes text in one size and colour.
type pen struct {
	font.Drawer
	size int
}

func newPen(dst *image.RGBA, size float64, colour color.Color) *pen {
	face, _ := opentype.NewFace(typeface(), &opentype.FaceOptions{Size: size, DPI: 72}) // it has no way to fail
	return &pen{font.Drawer{Dst: dst, Src: image.NewUniform(colour), Face: face}, int(size)}
}

func (p *pen) width(text string) int { return p.MeasureString(text).Ceil() }

// write begins text at x, and centres it on y.
func (p *pen) write(text string, x, y int) {
	p.Dot = fixed.P(x, y+p.size*3/8)
	p.DrawString(text)
}
