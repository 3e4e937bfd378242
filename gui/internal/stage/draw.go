package stage

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"resolvent/gui/internal/figure"
	"resolvent/gui/internal/picture"
	"resolvent/gui/internal/state"
)

// Marks are bright with a dark rim, to be seen on any picture.
var (
	rim    = color.NRGBA{A: 0x90}
	marker = color.RGBA{R: 0xff, G: 0xd0, B: 0x3c, A: 0xff}
)

// Draw paints a pane. Only the first is needed unless the Arrangement is SideBySide.
func (s *Stage) Draw(dst *image.RGBA, pane int) {
	index, mode := s.index(pane), s.Arrangement()
	if mode == Difference {
		index = 1
	}
	if index >= len(s.views) || len(s.View(index).Stack) == 0 {
		fill(dst, dst.Rect, picture.Surround)
		return
	}
	if mode == Swipe {
		left, right := dst.Rect, dst.Rect
		left.Max.X, right.Min.X = int(s.divider()), int(s.divider())
		s.drawView(dst.SubImage(left).(*image.RGBA), 0)
		s.drawView(dst.SubImage(right).(*image.RGBA), 1)
		s.drawDivider(dst)
	} else {
		s.drawView(dst, index)
	}
	if s.View(index).Own.Empty() && s.compared.Empty() {
		s.drawMarks(dst, index)
		s.drawNavigator(dst, pane)
	}
	// Pictures of the scene share one scale, which the first of them carries.
	if look := s.look(index); !s.View(index).Image || (s.source.Measured || look.Minus != nil) && (pane == 0 || s.look(0).Tone != look.Tone) {
		s.drawScale(dst, look)
	}
}

func (s *Stage) drawView(dst *image.RGBA, index int) {
	view := s.View(index)
	picture.Draw(dst, view.Through(s.Viewport), view.Stack, s.look(index))
}

// drawScale puts a colour bar into the lower left corner.
func (s *Stage) drawScale(dst *image.RGBA, look picture.Look) {
	points := func(n int) int { return int(float64(n) * s.Density) }
	bottom := dst.Rect.Max.Y - points(margin)
	bar := image.Rect(points(margin), bottom-min(points(navigatorSide), dst.Rect.Dy()/3), points(margin+8), bottom)
	fill(dst, image.Rectangle{bar.Min, bar.Max.Add(image.Pt(points(48), 0))}.Inset(-points(4)), rim)
	figure.ColourBar(dst, bar, look, 10*s.Density, color.Gray{Y: 0xe0})
}

func (s *Stage) drawDivider(dst *image.RGBA) {
	x, y, unit := math.Floor(s.divider()), s.Viewport.Middle().Y, s.Density
	s.bar(dst, image.Rect(int(x), dst.Rect.Min.Y, int(x), dst.Rect.Max.Y), color.White)
	for _, side := range []float64{-unit, unit} {
		s.stroke(dst, color.White, picture.Point{X: x + 6*side, Y: y - 6*unit}, picture.Point{X: x + 12*side, Y: y}, picture.Point{X: x + 6*side, Y: y + 6*unit})
	}
}

func (s *Stage) drawMarks(dst *image.RGBA, index int) {
	if s.Viewport.Cut.Applies() {
		return
	}
	onInput := s.View(index).Key == state.Input && !s.Peeking && s.Arrangement() == SideBySide
	if onInput || s.Tool == Brush {
		s.drawMask(dst)
	}
	if onInput && s.Kernels {
		s.drawKernels(dst)
	}
	region := s.Region
	switch g := s.gesture; {
	case g != nil && g.tool == Box:
		region = g.Box()
	case g != nil && g.tool == Line:
		s.stroke(dst, marker, s.Viewport.OnScreen(g.From), s.Viewport.OnScreen(g.To))
	}
	if !region.Empty() {
		s.outline(dst, s.Viewport.Cover(region), marker)
	}
}

func (s *Stage) outline(dst *image.RGBA, r image.Rectangle, colour color.Color) {
	for _, corner := range []image.Point{{r.Min.X, r.Max.Y}, {r.Max.X, r.Min.Y}} {
		s.bar(dst, image.Rectangle{r.Min, corner}, colour)
		s.bar(dst, image.Rectangle{corner, r.Max}, colour)
	}
}

// bar draws an upright or level line, given as a rectangle with no thickness.
func (s *Stage) bar(dst *image.RGBA, line image.Rectangle, colour color.Color) {
	half := int(math.Ceil(s.Density))
	fill(dst, line.Inset(-half-1), rim)
	fill(dst, line.Inset(-half), colour)
}

func (s *Stage) stroke(dst *image.RGBA, colour color.Color, points ...picture.Point) {
	figure.Stroke(dst, 4*s.Density, rim, points)
	figure.Stroke(dst, 2*s.Density, colour, points)
}

func fill(dst *image.RGBA, r image.Rectangle, colour color.Color) {
	draw.Draw(dst, r, image.NewUniform(colour), image.Point{}, draw.Over)
}
