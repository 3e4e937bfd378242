package viewer

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/picture"
	"resolvent/gui/internal/stage"
)

// pane shows one of the stage's views, and passes the mouse on to it.
type pane struct {
	widget.BaseWidget
	viewer *Viewer
	index  int
	tapped func() // may be nil

	raster  *canvas.Raster
	pixels  *image.RGBA // kept from frame to frame
	pointer picture.Point
	shift   bool // was held when the button went down
}

var _ interface {
	fyne.Draggable
	fyne.Scrollable
	fyne.DoubleTappable
	desktop.Hoverable
	desktop.Mouseable
	desktop.Cursorable
} = (*pane)(nil)

func (v *Viewer) newPane(index int) *pane {
	p := &pane{viewer: v, index: index, pixels: &image.RGBA{}}
	p.raster = canvas.NewRaster(p.draw)
	p.raster.ScaleMode = canvas.ImageScalePixels
	p.raster.SetMinSize(fyne.NewSquareSize(24))
	p.ExtendBaseWidget(p)
	return p
}

func (p *pane) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(p.raster) }

// draw is the only time that the size in device pixels is known.
func (p *pane) draw(width, height int) image.Image {
	if bounds := image.Rect(0, 0, width, height); p.pixels.Rect != bounds {
		p.pixels = image.NewRGBA(bounds)
	}
	s := p.viewer.stage
	if p.index == 0 && width > 0 { // the panes may differ by a pixel, and must not differ in zoom
		s.Viewport.Screen, s.Density = p.pixels.Rect.Max, float64(width)/float64(p.Size().Width)
		fyne.Do(p.viewer.report)
	}
	s.Draw(p.pixels, p.index)
	return p.pixels
}

func (p *pane) Dragged(e *fyne.DragEvent) {
	p.pointer = p.inPixels(e.Position)
	p.viewer.change(func(s *stage.Stage) { s.Drag(p.index, p.pointer, p.inPixels(e.Dragged), p.shift) })
}

func (p *pane) DragEnd() { p.viewer.release() }

// Scrolled zooms about the pointer. A trackpad's small movements count as parts of a notch.
func (p *pane) Scrolled(e *fyne.ScrollEvent) {
	const notch = 10
	steps := min(max(float64(e.Scrolled.DY)/notch, -1), 1)
	p.viewer.zoomTo(p.viewer.stage.Viewport.Zoom()*math.Pow(zoomStep, steps), p.inPixels(e.Position))
}

func (p *pane) MouseDown(e *desktop.MouseEvent) { p.shift = e.Modifier&fyne.KeyModifierShift != 0 }

func (p *pane) MouseUp(*desktop.MouseEvent) {}

func (p *pane) Tapped(e *fyne.PointEvent) {
	switch s := p.viewer.stage; {
	case s.Tap(p.index, p.inPixels(e.Position)):
		p.viewer.redraw()
	case s.Tool == stage.Brush:
		p.Dragged(&fyne.DragEvent{PointEvent: *e})
		p.DragEnd()
	case p.tapped != nil:
		p.tapped()
	}
}

// DoubleTapped switches between 100% and the whole image.
func (p *pane) DoubleTapped(e *fyne.PointEvent) {
	if p.viewer.stage.Viewport.Zoom() == 1 {
		p.viewer.Fit()
		return
	}
	p.viewer.zoomTo(1, p.inPixels(e.Position))
}

func (p *pane) MouseIn(e *desktop.MouseEvent) { p.MouseMoved(e) }

func (p *pane) MouseMoved(e *desktop.MouseEvent) {
	p.pointer, p.viewer.pointed = p.inPixels(e.Position), p
	p.viewer.report()
}

func (p *pane) MouseOut() {
	p.viewer.pointed = nil
	p.viewer.report()
}

func (p *pane) Cursor() desktop.Cursor {
	switch tool := p.viewer.stage.ToolAt(p.index, p.pointer, false); {
	case tool == stage.Line, tool == stage.Box, tool == stage.Brush:
		return desktop.CrosshairCursor
	case tool == stage.Divider:
		return desktop.HResizeCursor
	case tool == stage.Navigator, p.tapped != nil:
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

func (p *pane) inPixels(v fyne.Vector2) picture.Point {
	x, y := v.Components()
	return picture.Point{X: float64(x) * p.viewer.stage.Density, Y: float64(y) * p.viewer.stage.Density}
}
