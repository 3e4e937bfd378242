package stage

import (
	"image"
	"image/color"
	"image/draw"

	"resolvent/gui/internal/picture"
)

// The navigator's longer side and its distance from the corner, in points.
const navigatorSide, margin = 120, 10

// overview returns the viewport of the navigator.
func (s *Stage) overview() picture.Viewport {
	return s.Viewport.Overview(int(navigatorSide * s.Density))
}

// navigator returns its place, which is empty but in the last pane of a picture that is zoomed in.
func (s *Stage) navigator(pane int) image.Rectangle {
	if s.Viewport.Whole() || !s.compared.Empty() || s.Arrangement() == SideBySide && pane == 0 {
		return image.Rectangle{}
	}
	corner := s.Viewport.Screen.Sub(image.Pt(1, 1).Mul(int(margin * s.Density)))
	return image.Rectangle{corner.Sub(s.overview().Screen), corner}
}

// navigate looks at what lies under a point of the navigator.
func (s *Stage) navigate(pane int, at picture.Point) {
	corner, overview := s.navigator(pane).Min, s.overview()
	s.Viewport.Centre(overview.At(at.Minus(picture.Point{X: float64(corner.X), Y: float64(corner.Y)})))
}

// Tap follows a click in the navigator, and reports whether it was one.
func (s *Stage) Tap(pane int, at picture.Point) bool {
	inside := at.Pixel().In(s.navigator(pane))
	if inside {
		s.navigate(pane, at)
	}
	return inside
}

func (s *Stage) drawNavigator(dst *image.RGBA, pane int) {
	place, overview := s.navigator(pane), s.overview()
	if place.Empty() {
		return
	}
	small := image.NewRGBA(image.Rectangle{Max: place.Size()})
	picture.Draw(small, overview, picture.Stack{s.source.Picture}, s.Display().Look)
	s.outline(small, overview.Cover(s.Viewport.Visible().Rectangle), color.White)
	fill(dst, place.Inset(-2), rim)
	draw.Draw(dst, place, small, image.Point{}, draw.Src)
}
