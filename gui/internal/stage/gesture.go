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
	Hand Tool = iota // pans; see ToolAt for what else
	Line
	Box
	Brush // stays until it is dropped
	Divider
	Navigator
	Levels // widens the window to the right, and raises the level upwards
)

const (
	// grabDistance is how near to the divider a drag takes hold of it, and the least side of a box, in points.
	grabDistance = 14
	// levelsSpan is the drag, in points, that moves the level through the whole range or multiplies the window by e.
	levelsSpan = 300
)

// The range of Window.
const (
	MinWindow = 0.02
	MaxWindow = 2
)

// Shape is a drag, in pixels of the image.
type Shape struct{ From, To picture.Point }

// Box returns the pixels between the shape's corners.
func (s Shape) Box() image.Rectangle {
	round := func(p picture.Point) image.Point { return picture.Point{X: p.X + 0.5, Y: p.Y + 0.5}.Pixel() }
	return image.Rectangle{round(s.From), round(s.To)}.Canon()
}

type gesture struct {
	Shape
	tool    Tool
	painted bool // the mask is the stroke's own copy
}

// ToolAt returns what a drag from a point of a pane would do. With Shift, or with nothing to pan,
// it sets the window and level of a measurement, and draws a box on a photograph.
func (s *Stage) ToolAt(pane int, at picture.Point, shift bool) Tool {
	switch view := s.View(s.index(pane)); {
	case at.Pixel().In(s.navigator(pane)):
		return Navigator
	case s.Tool != Hand:
		return s.Tool
	case s.Arrangement() == Swipe && math.Abs(at.X-s.divider()) <= grabDistance*s.Density:
		return Divider
	case !shift && !s.Viewport.Whole() || !view.Image:
	case s.source.Measured:
		return Levels
	case s.finds && s.compared.Empty() && !s.Viewport.Cut.Applies():
		return Box
	}
	return Hand
}

// Drag begins or goes on with a drag, which has come by some distance to a point of a pane.
func (s *Stage) Drag(pane int, at, by picture.Point, shift bool) {
	if s.gesture == nil {
		start := at.Minus(by)
		s.gesture = &gesture{Shape: Shape{From: s.within(start)}, tool: s.ToolAt(pane, start, shift)}
	}
	switch s.gesture.To = s.within(at); s.gesture.tool {
	case Brush:
		s.paint(s.within(at.Minus(by)), s.gesture.To)
	case Divider:
		s.MoveSplit(at.X/float64(s.Viewport.Screen.X) - s.Split)
	case Navigator:
		s.navigate(pane, at)
	case Levels:
		span := levelsSpan * s.Density
		s.Window = min(max(s.Window*math.Exp(by.X/span), MinWindow), MaxWindow)
		s.Level = min(max(s.Level-by.Y/span, 0), 1)
	case Hand:
		s.Viewport.Pan(by)
	}
}

// Release ends a drag, and returns the shape if it drew one.
func (s *Stage) Release() (shape Shape, drawn bool) {
	g := s.gesture
	s.gesture = nil
	if g == nil || g.tool != Line && g.tool != Box {
		return Shape{}, g != nil && g.tool == Brush
	}
	if size := s.Viewport.Cover(g.Box()).Size(); g.tool == Box && float64(min(size.X, size.Y)) < grabDistance*s.Density {
		return Shape{}, false
	}
	s.Tool = Hand
	return g.Shape, true
}

// MoveSplit moves the divider by a share of the pane.
func (s *Stage) MoveSplit(by float64) { s.Split = min(max(s.Split+by, 0), 1) }

// within returns the point of the image that is nearest to one of the screen.
func (s *Stage) within(screen picture.Point) picture.Point {
	at, b := s.Viewport.At(screen), s.Viewport.Bounds
	return picture.Point{X: min(max(at.X, float64(b.Min.X)), float64(b.Max.X)), Y: min(max(at.Y, float64(b.Min.Y)), float64(b.Max.Y))}
}
