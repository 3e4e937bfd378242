// Package viewer is the widgets around the stage: two panes or a grid of them, their headings, and the sliders beneath.
package viewer

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/picture"
	"resolvent/gui/internal/stage"
	"resolvent/gui/internal/state"
	"resolvent/recon/grid"
)

// zoomStep is the factor of one click or one notch of the wheel.
const zoomStep = 1.25

// Viewer is for the interface thread.
type Viewer struct {
	Content fyne.CanvasObject
	// OnLook is told the zoom, 1 for 100%, and what is under the pointer, whenever they may have changed.
	OnLook func(zoom float64, readout string)
	// OnBox is told of a box that was dragged unasked.
	OnBox func(image.Rectangle)

	state *state.State
	stage *stage.Stage
	now   state.Snapshot

	pair       *pair
	comparison *comparison
	sliders    *sliders
	prompt     *prompt

	pointed *pane
	looked  picture.Area
	drawn   func(stage.Shape)
}

// New returns an empty viewer.
func New(s *state.State) *Viewer {
	v := &Viewer{state: s, stage: stage.New(), prompt: newPrompt()}
	v.pair, v.comparison, v.sliders = v.newPair(), v.newComparison(), v.newSliders()
	v.Content = look.FilledColumn(nil, container.NewStack(v.pair.content, v.comparison.content, v.prompt.content), v.sliders.content)
	return v
}

// Render follows the state.
func (v *Viewer) Render(now state.Snapshot) {
	before := v.now
	v.now = now
	if !now.Source.Like(before.Source) {
		v.looked = picture.Area{}
	}
	changed := v.stage.Show(now)
	if now.Source != nil {
		v.comparison.render(before.Comparison, now)
		v.arrange()
	}
	if changed {
		v.redraw()
	}
}

// Mode returns the way in which the two views are compared.
func (v *Viewer) Mode() stage.Mode { return v.stage.Mode }

// SetMode changes it.
func (v *Viewer) SetMode(mode stage.Mode) { v.change(func(s *stage.Stage) { s.Mode = mode }) }

// Peek shows the input in every pane, or stops doing so.
func (v *Viewer) Peek(on bool) { v.change(func(s *stage.Stage) { s.Peeking = on }) }

// Errors reports whether the error maps are asked for.
func (v *Viewer) Errors() bool { return v.stage.Errors }

// SetErrors asks for them, or for the pictures.
func (v *Viewer) SetErrors(on bool) { v.change(func(s *stage.Stage) { s.Errors = on }) }

// Display returns how the pictures are seen.
func (v *Viewer) Display() state.Display { return v.stage.Display() }

// Turn turns the display a quarter clockwise.
func (v *Viewer) Turn() {
	v.change(func(s *stage.Stage) { s.Viewport.Orientation = s.Viewport.Orientation.Turned() })
}

// Flip mirrors the display.
func (v *Viewer) Flip() {
	v.change(func(s *stage.Stage) { s.Viewport.Orientation = s.Viewport.Orientation.Flipped() })
}

// ResetDisplay undoes Turn and Flip, and the window and level.
func (v *Viewer) ResetDisplay() {
	v.change(func(s *stage.Stage) { s.Viewport.Orientation, s.Window, s.Level = picture.Orientation{}, 1, 0.5 })
}

// Fit shows the whole image.
func (v *Viewer) Fit() { v.change(func(s *stage.Stage) { s.Viewport.Fit() }) }

// ActualSize zooms to 100%.
func (v *Viewer) ActualSize() { v.zoomTo(1, v.stage.Viewport.Middle()) }

// ZoomIn magnifies by one step.
func (v *Viewer) ZoomIn() { v.zoomTo(v.stage.Viewport.Zoom()*zoomStep, v.stage.Viewport.Middle()) }

// ZoomOut shrinks by one step.
func (v *Viewer) ZoomOut() { v.zoomTo(v.stage.Viewport.Zoom()/zoomStep, v.stage.Viewport.Middle()) }

// Pan looks some steps to the right and down.
func (v *Viewer) Pan(right, down float64) {
	step := -60 * v.stage.Density
	v.change(func(s *stage.Stage) { s.Viewport.Pan(picture.Point{X: step * right, Y: step * down}) })
}

// MoveDivider moves that of the swipe by some steps.
func (v *Viewer) MoveDivider(steps float64) {
	v.change(func(s *stage.Stage) { s.MoveSplit(steps / 20) })
}

// Page goes on by some frames.
func (v *Viewer) Page(frames int) {
	if v.sliders.frame.content.Visible() {
		v.sliders.frame.slider.SetValue(v.sliders.frame.slider.Value + float64(frames))
	}
}

// Ask lets the user draw one shape with a tool.
func (v *Viewer) Ask(tool stage.Tool, instruction string, drawn func(stage.Shape)) {
	v.state.EndComparison(v.now.Source)
	v.drawn = drawn
	v.prompt.set(instruction)
	v.change(func(s *stage.Stage) {
		s.CutFrom(picture.Top, false)
		s.Tool = tool
	})
}

// Brush lets the user paint the mask with an ink, stroke after stroke.
func (v *Viewer) Brush(ink float32, instruction string, painted func(*grid.Grid)) {
	v.stage.Ink = ink
	v.Ask(stage.Brush, instruction, func(stage.Shape) { painted(v.stage.Mask()) })
}

// Kernels reports whether a blur that varies is drawn over the input.
func (v *Viewer) Kernels() bool { return v.stage.Kernels }

// Stretched reports whether faint values are lifted.
func (v *Viewer) Stretched() bool { return v.stage.Stretch }

// ToggleKernels switches Kernels.
func (v *Viewer) ToggleKernels() { v.change(func(s *stage.Stage) { s.Kernels = !s.Kernels }) }

// ToggleStretch switches Stretched.
func (v *Viewer) ToggleStretch() { v.change(func(s *stage.Stage) { s.Stretch = !s.Stretch }) }

// DropTool undoes Ask, and reports whether there was anything to undo.
func (v *Viewer) DropTool() bool {
	held := v.stage.Tool != stage.Hand
	v.change(func(s *stage.Stage) { s.Tool = stage.Hand })
	return held
}

func (v *Viewer) release() {
	asked := v.stage.Tool != stage.Hand
	shape, drawn := v.stage.Release()
	v.change(func(*stage.Stage) {}) // to redraw
	switch {
	case drawn && asked:
		v.drawn(shape)
	case drawn:
		v.OnBox(shape.Box())
	}
}

func (v *Viewer) zoomTo(zoom float64, about picture.Point) {
	v.change(func(s *stage.Stage) { s.Viewport.ZoomTo(zoom, about) })
}

func (v *Viewer) change(edit func(*stage.Stage)) {
	edit(v.stage)
	if v.now.Source != nil {
		v.arrange()
		v.redraw()
	}
}

func (v *Viewer) arrange() {
	look.SetVisible(v.prompt.content, v.stage.Tool != stage.Hand)
	look.SetVisible(v.pair.content, v.now.Comparison == nil)
	if v.now.Comparison == nil {
		v.pair.render()
	}
	v.sliders.render()
}

func (v *Viewer) redraw() {
	for _, p := range v.pair.panes {
		p.raster.Refresh()
	}
	for _, c := range v.comparison.cells {
		c.pane.raster.Refresh()
	}
}

// report tells others what is being looked at. It must not be called while a frame is drawn.
func (v *Viewer) report() {
	s, readout := v.stage, ""
	if v.pointed != nil {
		readout = s.Readout(v.pointed.index, v.pointed.pointer)
	}
	v.OnLook(s.Viewport.Zoom(), readout)
	if visible := s.Needed(); visible != v.looked && v.now.Comparison == nil {
		v.looked = visible
		v.state.SetVisibleArea(v.now.Source, visible)
	}
}
