package controls

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon"
)

const (
	entryWidth  = 68
	sliderSteps = 360
)

// number is a slider, a box to type in and a button back to the default.
// A box that is left to the engine is empty, and shows in grey what the last run used.
type number struct {
	field *form.Field
	scale form.Scale
	found string

	slider *look.Slider
	entry  *look.Entry
	reset  *look.Button
}

func (p *Panel) newNumber(field *form.Field) *row {
	n := &number{field: field, scale: form.NewScale(field.Param), entry: look.NewEntry("")}
	n.slider = look.NewSlider(0, 1, 1.0/sliderSteps, func(position float64) {
		field.Value = n.scale.Value(position)
		n.showText()
		p.changed()
	})
	n.entry.OnChanged = func(text string) {
		field.Value = cmp.Or(strings.ReplaceAll(strings.TrimSpace(text), ",", "."), field.Default)
		n.showPosition()
		p.changed()
	}
	n.reset = look.NewFlatButton("", theme.ContentUndoIcon(), func() {
		field.Value = field.Default
		p.changed(field)
	})
	// The button keeps its room, or the slider would change its length in the middle of a drag.
	after := container.NewHBox(look.Sized(entryWidth, 0, n.entry), look.Sized(n.reset.MinSize().Width, 0, n.reset))
	return &row{
		content: labelled(field, look.Row(nil, n.slider, after)), controls: []fyne.Disableable{n.slider, n.entry},
		show: func() {
			n.showText()
			n.showPosition()
		},
		edited: func() { look.SetVisible(n.reset, field.Value != field.Default) },
		found:  n.showResult,
	}
}

func (n *number) showText() { n.entry.Place(strings.TrimPrefix(n.field.Value, recon.Auto)) }

func (n *number) showPosition() {
	value := n.field.Value
	if value == recon.Auto {
		value = n.found
	}
	if position, ok := n.scale.Position(value); ok {
		n.slider.Place(position)
	}
}

func (n *number) showResult(result *recon.Result) {
	if n.field.Default != recon.Auto {
		return
	}
	n.found = ""
	if x, err := strconv.ParseFloat(result.Values[n.field.Name], 64); err == nil && n.field.Value == recon.Auto {
		n.found = fmt.Sprintf("%.2g", x)
		if n.field.Kind == recon.KindInteger {
			n.found = fmt.Sprintf("%.0f", x)
		}
		n.showPosition()
	}
	n.entry.SetPlaceHolder(cmp.Or(n.found, recon.Auto))
}
