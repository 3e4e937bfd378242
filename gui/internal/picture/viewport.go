package picture

import (
	"image"
	"math"
)

const maxZoom = 64

// Point is a position or a distance in pixels.
type Point struct{ X, Y float64 }

// Pixel returns the pixel that holds p.
func (p Point) Pixel() image.Point { return image.Pt(int(math.Floor(p.X)), int(math.Floor(p.Y))) }

// Plus returns p + q.
func (p Point) Plus(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Minus returns p − q.
func (p Point) Minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Viewport is the part of an image that a pane shows. It fits the whole image until it is zoomed.
type Viewport struct {
	Bounds      image.Rectangle // of the image
	Aspect      float64         // the height of its pixels over their width; 0 is square
	Frame       int
	Cut         Cut // is made first, and Bounds are its
	Orientation Orientation
	Screen      image.Point // the pane's size in device pixels

	zoom   float64 // 0 while fitting
	centre Point   // in the image
}

// Zoom returns the number of screen pixels to the shorter side of an image pixel.
func (v *Viewport) Zoom() float64 {
	if v.zoom == 0 {
		return v.fittingZoom()
	}
	return v.zoom
}

// At returns the point of the image under a point of the screen.
func (v *Viewport) At(screen Point) Point {
	return v.clampedCentre().Plus(v.inImage(screen.Minus(v.Middle())))
}

// OnScreen is the inverse of At.
func (v *Viewport) OnScreen(at Point) Point {
	scale, way := v.scale(), at.Minus(v.clampedCentre())
	return v.Middle().Plus(v.Orientation.forward(Point{way.X * scale.X, way.Y * scale.Y}))
}

// Visible returns the pixels that are on the screen.
func (v *Viewport) Visible() Area {
	if v.Whole() { // rounding would lose the outermost
		return Area{v.Bounds, v.Frame, 1}
	}
	r := image.Rectangle{v.At(Point{0.5, 0.5}).Pixel(), v.At(Point{float64(v.Screen.X) - 0.5, float64(v.Screen.Y) - 0.5}).Pixel()}.Canon()
	r.Max = r.Max.Add(image.Pt(1, 1))
	return Area{r.Intersect(v.Bounds), v.Frame, 1}
}

// Overview returns a viewport that the whole image just fills, within a square of that side.
func (v *Viewport) Overview(side int) Viewport {
	all := *v
	all.Screen, all.zoom = image.Pt(side, side), 0
	all.Screen = all.Cover(v.Bounds).Size()
	return all
}

// Whole reports whether all of the image is on the screen.
func (v *Viewport) Whole() bool { return v.Zoom() <= v.fittingZoom() }

// Middle returns the middle of the screen.
func (v *Viewport) Middle() Point {
	return Point{float64(v.Screen.X) / 2, float64(v.Screen.Y) / 2}
}

// Fit shows the whole image, and goes on doing so when the screen changes size.
func (v *Viewport) Fit() { v.zoom = 0 }

// ZoomTo changes the zoom and keeps what is under a point of the screen in place.
func (v *Viewport) ZoomTo(zoom float64, about Point) {
	anchor := v.At(about)
	v.zoom = min(max(zoom, min(v.fittingZoom(), 1)), maxZoom)
	v.centre = anchor.Minus(v.inImage(about.Minus(v.Middle())))
}

// Pan moves the image by a distance on the screen.
func (v *Viewport) Pan(by Point) { v.centre = v.clampedCentre().Minus(v.inImage(by)) }

// Centre looks at a point of the image.
func (v *Viewport) Centre(at Point) { v.centre = at }

// inImage returns the way through the image that a distance on the screen spans.
func (v *Viewport) inImage(distance Point) Point {
	scale, way := v.scale(), v.Orientation.back(distance)
	return Point{way.X / scale.X, way.Y / scale.Y}
}

// Cover returns the screen's pixels whose centres lie in a part of the image.
func (v *Viewport) Cover(r image.Rectangle) image.Rectangle {
	corner := func(p image.Point) image.Point {
		at := v.OnScreen(Point{float64(p.X), float64(p.Y)})
		return image.Pt(int(math.Ceil(at.X-0.5)), int(math.Ceil(at.Y-0.5)))
	}
	return image.Rectangle{corner(r.Min), corner(r.Max)}.Canon()
}

// SizeAt returns that of the whole image on the screen, at a zoom.
func (v *Viewport) SizeAt(zoom float64) image.Point {
	shape := v.Shape()
	return v.Orientation.size(image.Pt(int(math.Ceil(zoom*shape.X*float64(v.Bounds.Dx()))), int(math.Ceil(zoom*shape.Y*float64(v.Bounds.Dy())))))
}

// Shape returns the size of a pixel whose shorter side is 1.
func (v *Viewport) Shape() Point {
	if v.Aspect <= 0 {
		return Point{1, 1}
	}
	return Point{max(1/v.Aspect, 1), max(v.Aspect, 1)}
}

func (v *Viewport) scale() Point {
	zoom, shape := v.Zoom(), v.Shape()
	return Point{zoom * shape.X, zoom * shape.Y}
}

func (v *Viewport) fittingZoom() float64 {
	ratio := func(screen, length int) float64 { return float64(max(screen, 1)) / float64(max(length, 1)) }
	screen := v.Orientation.size(v.Screen)
	return min(ratio(screen.X, v.Bounds.Dx())/v.Shape().X, ratio(screen.Y, v.Bounds.Dy())/v.Shape().Y, maxZoom)
}

// clampedCentre keeps the image from leaving the screen, and centres it along an axis where it is the smaller.
func (v *Viewport) clampedCentre() Point {
	clamp := func(centre float64, low, high int, span float64) float64 {
		reach := min(span, float64(high-low)) / 2
		return min(max(centre, float64(low)+reach), float64(high)-reach)
	}
	b, scale, screen := v.Bounds, v.scale(), v.Orientation.size(v.Screen)
	return Point{clamp(v.centre.X, b.Min.X, b.Max.X, float64(screen.X)/scale.X), clamp(v.centre.Y, b.Min.Y, b.Max.Y, float64(screen.Y)/scale.Y)}
}
