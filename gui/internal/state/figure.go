package state

import (
	"fmt"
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

// figureSide bounds the crop of a figure, whose pixels are never shrunk.
const figureSide = 1024

// Display is how the user has chosen to see the pictures.
type Display struct {
	Look        picture.Look // of the input and the results
	Full        picture.Look // of their whole range, to which the errors are scaled
	Orientation picture.Orientation
	Gain        float64 // magnifies the errors
	Cut         picture.Cut
}

// figure draws the reference, and then the comparison or else the input and the two panes, all in the same visible crop.
func (now Snapshot) figure(visible picture.Area, d Display) image.Image {
	crop, shown := middle(visible, figureSide), now.Shown()
	sheet := figure.Sheet{Scale: now.Source.Measured}
	if c := now.Comparison; c != nil {
		crop = c.Area
	} else {
		shown = append([]View{now.Input()}, slices.DeleteFunc(shown, func(v View) bool { return v.Key == Input || v.Key == reference })...)
	}
	viewport := picture.Viewport{Bounds: crop.Rectangle, Frame: crop.Frame, Aspect: now.Source.Aspect, Orientation: d.Orientation}
	sheet.Note = fmt.Sprintf("%d × %d pixels from x %d, y %d", crop.Dx(), crop.Dy(), crop.Min.X, crop.Min.Y)
	scored := "this crop"
	switch whole := now.Source.Picture.Area; {
	case d.Cut.Applies():
		viewport, crop, scored = now.Source.Viewport(d.Cut, 0, now.Settings), picture.Area{Rectangle: whole.Rectangle, Frame: d.Cut.First, Frames: d.Cut.Depth}, "the volume"
		viewport.Orientation, sheet.Note = d.Orientation, describeCut(d.Cut)
	case whole.Frames > 1:
		sheet.Note += fmt.Sprintf(" of frame %d", crop.Frame+1)
	}
	if now.Reference != nil {
		sheet.Panels = []figure.Panel{{Title: "Reference", Viewport: viewport, Stack: picture.Stack{now.Reference}, Look: d.Look}}
		sheet.Errors = new(d.Full.Errors(now.Reference, d.Gain))
		sheet.Note += fmt.Sprintf(". Scores are of %s. Beneath: absolute error × %.0f", scored, d.Gain)
	}
	for i, view := range shown {
		panel := figure.Panel{Title: view.Title, Viewport: view.Through(viewport), Stack: view.Stack, Look: view.Seen(d.Look)}
		if top := len(view.Stack) - 1; view.Image && now.Reference != nil && top >= 0 && view.Stack[top].Area.Covers(crop) {
			panel.Score = score(view.Stack[top], now.Reference, crop)
		}
		if c := now.Comparison; c != nil {
			panel.Caption, panel.Curve = join(c.Cells[i].Time, c.Cells[i].Refusal), c.Curves()[i]
		} else if run := view.run; run != nil {
			panel.Caption = join(now.Source.Form(run.Settings).Describe(true), run.Time())
		}
		sheet.Panels = append(sheet.Panels, panel)
	}
	return sheet.Draw()
}

// Through returns the viewport through which the view is seen, given that of the input.
func (v View) Through(input picture.Viewport) picture.Viewport {
	if v.Own.Empty() {
		return input
	}
	own := v.Stack[0].Area
	frame := own.Frame + min(max(input.Frame-own.Frame, 0)*v.stride, own.Frames-max(v.stride, 1))
	return picture.Viewport{Bounds: v.Own, Frame: frame, Aspect: input.Aspect, Orientation: input.Orientation, Screen: input.Screen}
}

// Seen returns the view's look, given that of the input.
func (v View) Seen(input picture.Look) picture.Look {
	if v.Image {
		return input
	}
	return picture.Look{Tone: v.Tone}
}

func join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}
