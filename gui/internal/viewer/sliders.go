package viewer

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/stage"
)

// sliders is the bar beneath the panes. Each shows only where it is of use.
type sliders struct {
	content                    *fyne.Container
	viewer                     *Viewer
	frame, window, level, gain *slider
}

type slider struct {
	content fyne.CanvasObject
	label   *widget.Label
	slider  *look.Slider
}

func (v *Viewer) newSliders() *sliders {
	b := &sliders{viewer: v, content: container.NewGridWithRows(1)}
	add := func(low, high, step float64, set func(*stage.Stage, float64)) *slider {
		s := &slider{label: widget.NewLabel("")}
		s.slider = look.NewSlider(low, high, step, func(x float64) { v.change(func(st *stage.Stage) { set(st, x) }) })
		s.content = look.Row(look.Sized(122, 0, s.label), s.slider, nil)
		b.content.Add(s.content)
		return s
	}
	b.frame = add(0, 1, 1, func(s *stage.Stage, x float64) { s.Viewport.Frame = int(x) })
	b.window = add(stage.MinWindow, stage.MaxWindow, 0.02, func(s *stage.Stage, x float64) { s.Window = x })
	b.level = add(0, 1, 0.01, func(s *stage.Stage, x float64) { s.Level = x })
	b.gain = add(0, 7, 1, func(s *stage.Stage, x float64) { s.Gain = math.Exp2(x) })
	return b
}

func (b *sliders) render() {
	s, now := b.viewer.stage, b.viewer.now
	frames, word := now.Source.Picture.Area.Frames, "Frame"
	if now.Source.Complex() {
		word = "Slice"
	}
	measured := now.Source.Measured && (s.View(0).Image || s.View(1).Image)
	subtracted, of := s.Arrangement() == stage.Difference, "Right − left,"
	if s.ShowsErrors() {
		subtracted, of = true, "Error"
	}

	b.frame.slider.Max = float64(max(frames-1, 1))
	b.frame.render(frames > 1 && now.Comparison == nil, float64(s.Viewport.Frame), fmt.Sprintf("%s %d of %d", word, s.Viewport.Frame+1, frames))
	b.window.render(measured && !subtracted, s.Window, fmt.Sprintf("Window %.0f%%", 100*s.Window))
	b.level.render(measured && !subtracted, s.Level, fmt.Sprintf("Level %.0f%%", 100*s.Level))
	b.gain.render(subtracted, math.Log2(s.Gain), fmt.Sprintf("%s × %.0f", of, s.Gain))
	look.SetVisible(b.content, b.frame.content.Visible() || measured || subtracted)
}

func (s *slider) render(visible bool, value float64, text string) {
	look.SetVisible(s.content, visible)
	look.SetText(s.label, text)
	s.slider.Place(value)
}
