package stage

import (
	"image"
	"math"

	"resolvent/gui/internal/picture"
)

// Tool is what a drag does.
type Tool int

// The tools. Line and Box give way to Hand once they have been used.
const (
	Hand Tool = iota // pans, or moves the divider
	Line
	Box
)

// reach is how near to the divider a drag takes hold of it, in points.
const reach = 14

// Shape is a drag, in pixels of the image.
type Shape struct{ From, To picture.Point }

// Box returns the pixels between the shape's corners.
func (s Shape) Box() image.Rectangle {
	round := func(p picture.Point) image.Point { return picture.Point{X: p.X + 0.5, Y: p.Y + 0.5}.Pixel() }
	return image.Rectangle{round(s.From), round(s.To)}.Canon()
}

type gesture struct {
	Shape
	divides bool
}

// OnDivider reports whether a drag from a point would move the divider.
func (s *Stage) OnDivider(at picture.Point) bool {
	return s.Tool == Hand && s.Arrangement() == Swipe && math.Abs(at.X-s.divider()) <= reach*s.Density
}

// Drag begins or goes on with a drag, which has come by some distance to a point.
func (s *Stage) Drag(at, by picture.Point) {
	if s.gesture == nil {
		start := picture.Point{X: at.X - by.X, Y: at.Y - by.Y}
		s.gesture = &gesture{Shape{From: s.within(start)}, s.OnDivider(start)}
	}
	switch s.gesture.To = s.within(at); {
	case s.gesture.divides:
		s.MoveSplit(at.X/float64(s.Viewport.Screen.X) - s.Split)
	case s.Tool == Hand:
		s.Viewport.Pan(by)
	}
}

// Release ends a drag, and returns the shape if it drew one.
func (s *Stage) Release() (shape Shape, drawn bool) {
	if drawn = s.gesture != nil && s.Tool != Hand; drawn {
		shape, s.Tool = s.gesture.Shape, Hand
	}
	s.gesture = nil
	return shape, drawn
}

// MoveSplit moves the divider by a share of the pane.
func (s *Stage) MoveSplit(by float64) { s.Split = min(max(s.Split+by, 0), 1) }

// within returns the point of the image that is nearest to one of the screen.
func (s *Stage) within(screen picture.Point) picture.Point {
	at, b := s.Viewport.At(screen), s.Viewport.Bounds
	return picture.Point{X: min(max(at.X, float64(b.Min.X)), float64(b.Max.X)), Y: min(max(at.Y, float64(b.Min.Y)), float64(b.Max.Y))}
}
