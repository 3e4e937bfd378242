package picture

import (
	"image"
	"math"
)

// maxZoom is where a pixel is large enough for anyone.
const maxZoom = 64

// Point is a position or a distance in pixels.
type Point struct{ X, Y float64 }

// Pixel returns the pixel that holds p.
func (p Point) Pixel() image.Point { return image.Pt(int(math.Floor(p.X)), int(math.Floor(p.Y))) }

// Viewport is the part of an image that a pane shows. It fits the whole image until it is zoomed.
type Viewport struct {
	Bounds image.Rectangle // of the image
	Aspect float64         // the height of its pixels over their width; 0 is square
	Frame  int
	Screen image.Point // the pane's size in device pixels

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
	scale, centre, middle := v.scale(), v.heldCentre(), v.Middle()
	return Point{centre.X + (screen.X-middle.X)/scale.X, centre.Y + (screen.Y-middle.Y)/scale.Y}
}

// OnScreen is the inverse of At.
func (v *Viewport) OnScreen(at Point) Point {
	scale, corner := v.scale(), v.At(Point{})
	return Point{(at.X - corner.X) * scale.X, (at.Y - corner.Y) * scale.Y}
}

// Visible returns the pixels that are on the screen.
func (v *Viewport) Visible() Area {
	if v.Zoom() <= v.fittingZoom() { // rounding would lose the outermost
		return Area{v.Bounds, v.Frame, 1}
	}
	far := v.At(Point{float64(v.Screen.X) - 0.5, float64(v.Screen.Y) - 0.5}).Pixel().Add(image.Pt(1, 1))
	return Area{image.Rectangle{v.At(Point{0.5, 0.5}).Pixel(), far}.Intersect(v.Bounds), v.Frame, 1}
}

// Middle returns the middle of the screen.
func (v *Viewport) Middle() Point {
	return Point{float64(v.Screen.X) / 2, float64(v.Screen.Y) / 2}
}

// Fit shows the whole image, and goes on doing so when the screen changes size.
func (v *Viewport) Fit() { v.zoom = 0 }

// ZoomTo changes the zoom and keeps what is under a point of the screen in place.
func (v *Viewport) ZoomTo(zoom float64, about Point) {
	anchor, middle := v.At(about), v.Middle()
	v.zoom = min(max(zoom, min(v.fittingZoom(), 1)), maxZoom)
	scale := v.scale()
	v.centre = Point{anchor.X - (about.X-middle.X)/scale.X, anchor.Y - (about.Y-middle.Y)/scale.Y}
}

// Pan moves the image by a distance on the screen.
func (v *Viewport) Pan(by Point) {
	scale, centre := v.scale(), v.heldCentre()
	v.centre = Point{centre.X - by.X/scale.X, centre.Y - by.Y/scale.Y}
}

// Cover returns the screen's pixels whose centres lie in a part of the image.
func (v *Viewport) Cover(r image.Rectangle) image.Rectangle {
	corner := func(p image.Point) image.Point {
		at := v.OnScreen(Point{float64(p.X), float64(p.Y)})
		return image.Pt(int(math.Ceil(at.X-0.5)), int(math.Ceil(at.Y-0.5)))
	}
	return image.Rectangle{corner(r.Min), corner(r.Max)}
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
	return min(ratio(v.Screen.X, v.Bounds.Dx())/v.Shape().X, ratio(v.Screen.Y, v.Bounds.Dy())/v.Shape().Y, maxZoom)
}

// heldCentre keeps the image from leaving the screen, and centres it along an axis where it is the smaller.
func (v *Viewport) heldCentre() Point {
	hold := func(centre float64, low, high int, span float64) float64 {
		reach := min(span, float64(high-low)) / 2
		return min(max(centre, float64(low)+reach), float64(high)-reach)
	}
	b, scale := v.Bounds, v.scale()
	return Point{hold(v.centre.X, b.Min.X, b.Max.X, float64(v.Screen.X)/scale.X), hold(v.centre.Y, b.Min.Y, b.Max.Y, float64(v.Screen.Y)/scale.Y)}
}
