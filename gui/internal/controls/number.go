package controls

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon"
)

const (
	entryWidth  = 66
	sliderSteps = 360
)

// number is a slider and a box to type in. A box that is left to the engine is empty, and shows in grey what the last run used.
type number struct {
	field    *form.Field
	scale    form.Scale
	fromFile string
	found    string

	slider *look.Slider
	entry  *look.Entry
}

func (p *Panel) newNumber(field *form.Field) *row {
	n := &number{field: field, scale: form.NewScale(field.Param), fromFile: p.form.FromFile[field.Name], entry: look.NewEntry("")}
	n.slider = look.NewSlider(0, 1, 1.0/sliderSteps, func(position float64) {
		field.Value = n.scale.Value(position)
		n.showText()
		p.changed()
	})
	n.slider.Value = 0.5
	n.entry.OnChanged = func(text string) {
		field.Value = cmp.Or(withPoint(text), field.Default)
		n.showPosition()
		p.changed()
	}
	n.entry.PlaceHolder = field.Default
	var control fyne.CanvasObject = n.entry
	if n.scale.Slides() {
		control = look.Row(nil, look.Padded(0, -look.Inset, n.slider), look.Sized(entryWidth, 0, n.entry))
	}
	r := p.resettable(field, control)
	r.found, r.show = n.showResult, func() {
		n.showText()
		n.showPosition()
	}
	return r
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
	if n.field.Value == recon.Auto {
		n.found = cmp.Or(rounded(result.Values[n.field.Name]), rounded(n.fromFile), n.fromFile)
		n.showPosition()
		n.entry.SetPlaceHolder(cmp.Or(n.found, recon.Auto))
	}
}

// resettable returns a row whose title is followed by a button back to the default, while the value is another.
func (p *Panel) resettable(field *form.Field, control fyne.CanvasObject) *row {
	reset := look.NewFlatButton("", theme.ContentUndoIcon(), func() {
		field.Value = field.Default
		p.changed(field)
	})
	// The button keeps its room, or a slider would change its length in the middle of a drag.
	room := look.Padded(0, -look.Inset/2, look.Sized(reset.MinSize().Width, 0, reset))
	title := look.Sized(look.TitleWidth, 0, look.Row(nil, widget.NewLabel(field.Title), room))
	return &row{content: look.Row(title, control, nil), edited: func() { look.SetVisible(reset, field.Value != field.Default) }}
}

// withPoint accepts a decimal comma.
func withPoint(typed string) string { return strings.ReplaceAll(strings.TrimSpace(typed), ",", ".") }

// rounded shortens a number to fit a box. It returns "" for other text.
func rounded(text string) string {
	x, err := strconv.ParseFloat(text, 64)
	switch size := math.Abs(x); {
	case err != nil:
		return ""
	case size >= 100 && size < 1e7:
		return strconv.FormatFloat(x, 'f', 0, 64)
	case size >= 0.01 && size < 100:
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	return strconv.FormatFloat(x, 'g', 2, 64)
}
