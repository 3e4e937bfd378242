package viewer

import (
	"image"
	"image/draw"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/picture"
)

// pane draws one picture through the viewer's viewport, and moves that viewport with the mouse.
type pane struct {
	widget.BaseWidget
	viewer  *Viewer
	picture *picture.Picture

	title, placeholder *canvas.Text
	raster             *canvas.Raster
	pixels             *image.RGBA // kept from frame to frame
}

var (
	_ fyne.Draggable      = (*pane)(nil)
	_ fyne.Scrollable     = (*pane)(nil)
	_ fyne.DoubleTappable = (*pane)(nil)
)

func newPane(viewer *Viewer, title, placeholder string) *pane {
	p := &pane{
		viewer:      viewer,
		title:       canvas.NewText(title, look.OnSurround),
		placeholder: canvas.NewText(placeholder, look.OnSurround),
		pixels:      &image.RGBA{},
	}
	p.title.Alignment, p.title.TextStyle.Bold = fyne.TextAlignCenter, true
	p.raster = canvas.NewRaster(p.draw)
	p.raster.ScaleMode = canvas.ImageScalePixels
	p.raster.SetMinSize(fyne.NewSquareSize(220))
	p.ExtendBaseWidget(p)
	return p
}

func (p *pane) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(
		canvas.NewRectangle(look.Surround),
		container.NewBorder(container.NewPadded(p.title), nil, nil, nil, p.raster, container.NewCenter(p.placeholder)),
	))
}

func (p *pane) show(shown *picture.Picture) {
	p.picture = shown
	look.SetVisible(p.placeholder, shown == nil)
	p.raster.Refresh()
}

func (p *pane) draw(width, height int) image.Image {
	if bounds := image.Rect(0, 0, width, height); p.pixels.Rect != bounds {
		p.pixels = image.NewRGBA(bounds)
	}
	draw.Draw(p.pixels, p.pixels.Rect, image.NewUniform(look.Surround), image.Point{}, draw.Src)
	if p == p.viewer.input { // the panes may differ by a pixel, and must not differ in zoom
		p.viewer.viewport.Screen = p.pixels.Rect.Max
		p.viewer.reportZoom()
	}
	if p.picture != nil {
		p.picture.Draw(p.pixels, p.viewer.frame, p.viewer.viewport)
	}
	return p.pixels
}

func (p *pane) Dragged(e *fyne.DragEvent) {
	p.viewer.viewport.Pan(p.inPixels(e.Dragged))
	p.viewer.redraw()
}

func (p *pane) DragEnd() {}

// Scrolled zooms about the pointer. A trackpad's small movements count as parts of a notch.
func (p *pane) Scrolled(e *fyne.ScrollEvent) {
	const notch = 10
	steps := min(max(float64(e.Scrolled.DY)/notch, -1), 1)
	p.viewer.zoomTo(p.viewer.viewport.Zoom()*math.Pow(zoomStep, steps), p.pointer(e.Position))
}

// DoubleTapped switches between 100% and the whole image.
func (p *pane) DoubleTapped(e *fyne.PointEvent) {
	if p.viewer.viewport.Zoom() == 1 {
		p.viewer.Fit()
		return
	}
	p.viewer.zoomTo(1, p.pointer(e.Position))
}

func (p *pane) pointer(at fyne.Position) picture.Point {
	return p.inPixels(at.Subtract(p.raster.Position()))
}

func (p *pane) inPixels(v fyne.Vector2) picture.Point {
	x, y := v.Components()
	density := float64(p.pixels.Rect.Dx()) / float64(p.raster.Size().Width)
	return picture.Point{X: float64(x) * density, Y: float64(y) * density}
}
