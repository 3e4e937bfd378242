package picture

import "image"

// maxZoom is where a pixel is large enough for anyone.
const maxZoom = 64

// Point is a position or a distance in pixels.
type Point struct{ X, Y float64 }

// Viewport is the part of an image that a pane shows. It fits the whole image until it is zoomed.
type Viewport struct {
	Image, Screen image.Point // sizes, the screen's in device pixels

	zoom   float64 // 0 while fitting
	centre Point   // in the image
}

// Zoom returns the number of screen pixels to an image pixel.
func (v *Viewport) Zoom() float64 {
	if v.zoom == 0 {
		return v.fittingZoom()
	}
	return v.zoom
}

// At returns the point of the image under a point of the screen.
func (v *Viewport) At(screen Point) Point {
	zoom, centre, middle := v.Zoom(), v.heldCentre(), v.Middle()
	return Point{centre.X + (screen.X-middle.X)/zoom, centre.Y + (screen.Y-middle.Y)/zoom}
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
	v.centre = Point{anchor.X - (about.X-middle.X)/v.zoom, anchor.Y - (about.Y-middle.Y)/v.zoom}
}

// Pan moves the image by a distance on the screen.
func (v *Viewport) Pan(by Point) {
	zoom, centre := v.Zoom(), v.heldCentre()
	v.centre = Point{centre.X - by.X/zoom, centre.Y - by.Y/zoom}
}

func (v *Viewport) fittingZoom() float64 {
	ratio := func(screen, length int) float64 { return float64(max(screen, 1)) / float64(max(length, 1)) }
	return min(ratio(v.Screen.X, v.Image.X), ratio(v.Screen.Y, v.Image.Y), maxZoom)
}

// heldCentre keeps the image from leaving the screen, and centres it along an axis where it is the smaller.
func (v *Viewport) heldCentre() Point {
	hold := func(centre float64, length, screen int) float64 {
		reach := min(float64(screen)/v.Zoom(), float64(length)) / 2
		return min(max(centre, reach), float64(length)-reach)
	}
	return Point{hold(v.centre.X, v.Image.X, v.Screen.X), hold(v.centre.Y, v.Image.Y, v.Screen.Y)}
}
