package stage

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"resolvent/gui/internal/figure"
	"resolvent/gui/internal/picture"
)

// Marks are bright with a dark rim, to be seen on any picture.
var (
	rim    = color.NRGBA{A: 0x90}
	marker = color.RGBA{R: 0xff, G: 0xd0, B: 0x3c, A: 0xff}
)

// Draw paints a pane. Only the first is needed unless the Arrangement is SideBySide.
func (s *Stage) Draw(dst *image.RGBA, pane int) {
	switch {
	case pane >= len(s.views) || len(s.View(pane).Stack) == 0:
		fill(dst, dst.Rect, picture.Surround)
		return
	case s.subtracts():
		tone := s.Tone()
		half := (tone.White - tone.Black) / float32(2*s.Gain)
		picture.DrawDifference(dst, s.Viewport, s.views[1].Stack, s.views[0].Stack, picture.Tone{Black: -half, White: half})
	case s.Arrangement() == Swipe:
		left, right := dst.Rect, dst.Rect
		left.Max.X, right.Min.X = int(s.divider()), int(s.divider())
		s.drawView(dst.SubImage(left).(*image.RGBA), 0)
		s.drawView(dst.SubImage(right).(*image.RGBA), 1)
		s.drawDivider(dst)
	default:
		s.drawView(dst, pane)
	}
	if s.View(pane).Own.Empty() && s.compared.Empty() {
		s.drawMarks(dst)
	}
}

func (s *Stage) drawView(dst *image.RGBA, pane int) {
	view := s.View(pane)
	picture.Draw(dst, view.Through(s.Viewport), view.Stack, view.Toned(s.Tone()))
}

func (s *Stage) drawDivider(dst *image.RGBA) {
	x, y, unit := math.Floor(s.divider()), s.Viewport.Middle().Y, s.Density
	s.bar(dst, image.Rect(int(x), dst.Rect.Min.Y, int(x), dst.Rect.Max.Y), color.White)
	for _, side := range []float64{-unit, unit} {
		s.stroke(dst, color.White, picture.Point{X: x + 6*side, Y: y - 6*unit}, picture.Point{X: x + 12*side, Y: y}, picture.Point{X: x + 6*side, Y: y + 6*unit})
	}
}

func (s *Stage) drawMarks(dst *image.RGBA) {
	region := s.Region
	switch g := s.gesture; {
	case g != nil && s.Tool == Box:
		region = g.Box()
	case g != nil && s.Tool == Line:
		s.stroke(dst, marker, s.Viewport.OnScreen(g.From), s.Viewport.OnScreen(g.To))
	}
	if r := s.Viewport.Cover(region); !region.Empty() {
		for _, corner := range []image.Point{{r.Min.X, r.Max.Y}, {r.Max.X, r.Min.Y}} {
			s.bar(dst, image.Rectangle{r.Min, corner}, marker)
			s.bar(dst, image.Rectangle{corner, r.Max}, marker)
		}
	}
}

// bar draws an upright or level line, given as a rectangle with no thickness.
func (s *Stage) bar(dst *image.RGBA, line image.Rectangle, colour color.Color) {
	half := int(math.Ceil(s.Density))
	fill(dst, line.Inset(-half-1), rim)
	fill(dst, line.Inset(-half), colour)
}

func (s *Stage) stroke(dst *image.RGBA, colour color.Color, points ...picture.Point) {
	figure.Stroke(dst, points, 4*s.Density, rim)
	figure.Stroke(dst, points, 2*s.Density, colour)
}

func fill(dst *image.RGBA, r image.Rectangle, colour color.Color) {
	draw.Draw(dst, r, image.NewUniform(colour), image.Point{}, draw.Over)
}
