// Package viewer shows an input and its result side by side, under one zoom and position.
package viewer

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/picture"
)

// zoomStep is the factor of one click or one notch of the wheel.
const zoomStep = 1.25

// Viewer is the two panes and, for a stack of frames, a slider beneath them.
type Viewer struct {
	Content fyne.CanvasObject
	// OnZoom is told the zoom, 1 for 100%, whenever that changes.
	OnZoom func(float64)

	input, result *pane
	viewport      picture.Viewport
	reportedZoom  float64

	frame       int
	frameSlider *widget.Slider
	frameLabel  *widget.Label
	frameBar    *fyne.Container
}

// New returns an empty viewer.
func New() *Viewer {
	v := &Viewer{frameSlider: widget.NewSlider(0, 1), frameLabel: widget.NewLabel("")}
	v.input, v.result = newPane(v, "Input", ""), newPane(v, "Result", "Press Run to see the result here")
	v.frameSlider.OnChanged = func(frame float64) { v.setFrame(int(frame)) }
	v.frameBar = container.NewBorder(nil, nil, look.Wide(120, v.frameLabel), nil, v.frameSlider)
	v.frameBar.Hide()
	v.Content = container.NewBorder(nil, v.frameBar, nil, nil, container.NewGridWithColumns(2, v.input, v.result))
	return v
}

// SetInput shows the whole of a new input's first frame, and no result.
func (v *Viewer) SetInput(p *picture.Picture) {
	v.viewport = picture.Viewport{Image: p.Size(), Screen: v.viewport.Screen}
	v.input.show(p)
	v.result.show(nil)
	v.frameSlider.Value, v.frameSlider.Max = 0, float64(max(p.Frames()-1, 1))
	v.setFrame(0)
	look.SetVisible(v.frameBar, p.Frames() > 1)
	v.Content.Refresh()
}

// SetResult shows a picture of the input's shape beside it, or shows it again after it was painted. It may be nil.
func (v *Viewer) SetResult(p *picture.Picture) { v.result.show(p) }

// Fit shows the whole image.
func (v *Viewer) Fit() {
	v.viewport.Fit()
	v.redraw()
}

// ActualSize zooms to 100%.
func (v *Viewer) ActualSize() { v.zoomTo(1, v.viewport.Middle()) }

// ZoomIn magnifies by one step.
func (v *Viewer) ZoomIn() { v.zoomTo(v.viewport.Zoom()*zoomStep, v.viewport.Middle()) }

// ZoomOut shrinks by one step.
func (v *Viewer) ZoomOut() { v.zoomTo(v.viewport.Zoom()/zoomStep, v.viewport.Middle()) }

func (v *Viewer) zoomTo(zoom float64, about picture.Point) {
	v.viewport.ZoomTo(zoom, about)
	v.redraw()
}

func (v *Viewer) setFrame(frame int) {
	v.frame = frame
	v.frameLabel.SetText(fmt.Sprintf("Frame %d of %d", frame+1, v.input.picture.Frames()))
	v.redraw()
}

func (v *Viewer) redraw() {
	v.input.raster.Refresh()
	v.result.raster.Refresh()
}

// reportZoom is called while drawing, the only time that the size in device pixels is known,
// and so puts off telling other widgets until the frame is done.
func (v *Viewer) reportZoom() {
	if zoom := v.viewport.Zoom(); zoom != v.reportedZoom && v.OnZoom != nil {
		v.reportedZoom = zoom
		fyne.Do(func() { v.OnZoom(zoom) })
	}
}
