package viewer

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/picture"
	"resolvent/gui/internal/stage"
)

// sliders is the bars beneath the panes. Each control shows only where it is of use.
type sliders struct {
	content                            *fyne.Container
	viewer                             *Viewer
	place, tone                        *fyne.Container
	frame, series, window, level, gain *slider
	from, channel                      *look.Select
	maximum, stretch                   *look.Check
}

var directions = []string{picture.Top: "From the top", picture.Front: "From the front", picture.Side: "From the side"}

type slider struct {
	content fyne.CanvasObject
	label   *widget.Label
	slider  *look.Slider
}

func (v *Viewer) newSliders() *sliders {
	b := &sliders{viewer: v}
	add := func(low, high, step float64, set func(*stage.Stage, float64)) *slider {
		s := &slider{label: widget.NewLabel("")}
		s.slider = look.NewSlider(low, high, step, func(x float64) { v.change(func(st *stage.Stage) { set(st, x) }) })
		s.content = look.Row(look.Sized(122, 0, s.label), s.slider, nil)
		return s
	}
	b.frame = add(0, 1, 1, func(s *stage.Stage, x float64) { s.MoveTo(int(x)) })
	b.series = add(0, 1, 1, func(s *stage.Stage, x float64) { s.ShowVolume(int(x)) })
	b.window = add(stage.MinWindow, stage.MaxWindow, 0.02, func(s *stage.Stage, x float64) { s.Window = x })
	b.level = add(0, 1, 0.01, func(s *stage.Stage, x float64) { s.Level = x })
	b.gain = add(0, 7, 1, func(s *stage.Stage, x float64) { s.Gain = math.Exp2(x) })

	cut := func() {
		v.change(func(s *stage.Stage) { s.CutFrom(picture.Direction(b.from.SelectedIndex()), b.maximum.Checked) })
	}
	b.from = look.NewSelect(directions, directions[0], func(string) { cut() })
	b.maximum = look.NewCheck("Maximum", false, func(bool) { cut() })
	b.channel = look.NewSelect(nil, "", func(string) {
		v.change(func(s *stage.Stage) { s.Channel = (b.channel.SelectedIndex() + 1) % (len(v.now.Source.Channels()) + 1) })
	})
	b.stretch = look.NewCheck("Stretch", false, func(on bool) { v.change(func(s *stage.Stage) { s.Stretch = on }) })
	b.from.PlaceHolder, b.channel.PlaceHolder = directions[picture.Front], directions[picture.Front] // which sets the width

	b.place = look.Row(nil, container.NewGridWithRows(1, b.frame.content, b.series.content), container.NewHBox(b.from, b.maximum))
	b.tone = look.Row(nil, container.NewGridWithRows(1, b.window.content, b.level.content, b.gain.content), container.NewHBox(b.channel, b.stretch))
	b.content = look.Column(0, b.place, b.tone)
	return b
}

func (b *sliders) render() {
	b.renderPlace()
	b.renderTone()
}

func (b *sliders) renderPlace() {
	s, source := b.viewer.stage, b.viewer.now.Source
	cut, depth := s.Viewport.Cut, source.Depth()
	at, length := s.Position()
	text := fmt.Sprintf("%s %d of %d", []string{picture.Top: source.FrameName(), picture.Front: "Row", picture.Side: "Column"}[cut.From], at+1, length)
	if cut.Maximum {
		text = "Maximum of all"
	}
	b.frame.slider.Max = float64(max(length-1, 1))
	b.frame.render(length > 1, float64(at), text)
	look.SetEnabled(b.frame.slider, !cut.Maximum)

	volumes := source.Picture.Area.Frames / max(depth, 1)
	b.series.slider.Max = float64(max(volumes-1, 1))
	b.series.render(depth > 0 && volumes > 1, float64(s.Volume()), fmt.Sprintf("Stack %d of %d", s.Volume()+1, volumes))

	b.from.Place(directions[cut.From])
	b.maximum.Place(cut.Maximum)
	look.SetVisible(b.from, depth > 0)
	look.SetVisible(b.maximum, depth > 0)
	look.SetVisible(b.place, source.Picture.Area.Frames > 1 && b.viewer.now.Comparison == nil)
}

func (b *sliders) renderTone() {
	s, source := b.viewer.stage, b.viewer.now.Source
	subtracted, of := s.Arrangement() == stage.Difference, "Right − left,"
	if s.ShowsErrors() {
		subtracted, of = true, "Error"
	}
	measured := source.Measured && (s.View(0).Image || s.View(1).Image) && !subtracted
	b.window.render(measured, s.Window, fmt.Sprintf("Window %.0f%%", 100*s.Window))
	b.level.render(measured, s.Level, fmt.Sprintf("Level %.0f%%", 100*s.Level))
	b.gain.render(subtracted, math.Log2(s.Gain), fmt.Sprintf("%s × %.0f", of, s.Gain))

	names := source.Channels()
	b.channel.Options = names
	if len(names) == 2 || len(names) == 3 {
		b.channel.Options = append(b.channel.Options, "All, as colours")
	}
	if len(names) > 0 {
		b.channel.Place(b.channel.Options[(s.Channel+len(names))%(len(names)+1)])
	}
	b.stretch.Place(s.Stretch)
	look.SetVisible(b.channel, len(names) > 0)
	look.SetVisible(b.stretch, measured)
	look.SetVisible(b.tone, measured || subtracted)
}

func (s *slider) render(visible bool, value float64, text string) {
	look.SetVisible(s.content, visible)
	look.SetText(s.label, text)
	s.slider.Place(value)
}
