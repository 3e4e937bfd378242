package state

import (
	"image"
	"slices"
	"strings"

	"resolvent/gui/internal/figure"
	"resolvent/gui/internal/picture"
)

// Curves returns the traces of the cells, each in its own colour.
func (c *Comparison) Curves() []figure.Curve {
	curves := make([]figure.Curve, len(c.Cells))
	for i, cell := range c.Cells[1:] {
		curves[i+1] = figure.Curve{Trace: cell.Trace, Colour: figure.Colour(i)}
	}
	return curves
}

// figure draws the comparison, or else the visible area of the two panes, with labels.
func (now Snapshot) figure(visible picture.Area, tone picture.Tone) image.Image {
	var panels []figure.Panel
	viewport := func(a picture.Area) picture.Viewport {
		return picture.Viewport{Bounds: a.Rectangle, Frame: a.Frame, Aspect: now.Source.Aspect}
	}
	if c := now.Comparison; c != nil {
		for i, cell := range c.Cells {
			caption := join(cell.Time, now.Shown()[i].Score, cell.Refusal)
			panels = append(panels, figure.Panel{Title: cell.Title, Caption: caption, Curve: c.Curves()[i], Viewport: viewport(c.Area), Stack: cell.Stack, Tone: tone})
		}
		return figure.Sheet(panels)
	}
	for i, view := range now.Shown() {
		panel := figure.Panel{Title: view.Title, Caption: view.Score, Viewport: view.Through(viewport(visible)), Stack: view.Stack, Tone: view.Toned(tone)}
		if run := view.run; run != nil {
			panel.Caption = join(now.Source.Form(run.Settings).Describe(true), run.Time(), view.Score)
			panel.Curve = figure.Curve{Trace: run.Trace, Colour: figure.Colour(1 - i)}
		}
		panels = append(panels, panel)
	}
	return figure.Sheet(panels)
}

// Through returns the viewport through which the view is seen, given that of the input.
func (v View) Through(input picture.Viewport) picture.Viewport {
	if v.Own.Empty() {
		return input
	}
	own := v.Stack[0].Area
	frame := own.Frame + min(max(input.Frame-own.Frame, 0)*v.stride, own.Frames-max(v.stride, 1))
	return picture.Viewport{Bounds: v.Own, Frame: frame, Aspect: input.Aspect, Screen: input.Screen}
}

// Toned returns the view's tone, given that of the input.
func (v View) Toned(input picture.Tone) picture.Tone {
	if v.Image {
		return input
	}
	return v.Tone
}

func join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}
