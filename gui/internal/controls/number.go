package controls

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon"
)

const entryWidth = 64

// number is a slider, a box to type in and, where the engine can decide, a tick that lets it.
type number struct {
	field   *form.Field
	scale   form.Scale
	changed func()
	found   string // what the last run used

	slider *widget.Slider
	entry  *widget.Entry
	auto   *widget.Check
}

func (p *Panel) newNumber(field *form.Field) fyne.CanvasObject {
	n := &number{field: field, scale: form.NewScale(field.Param), changed: p.changed}
	n.slider = widget.NewSlider(0, 1)
	n.slider.Step, n.slider.Value = 1.0/360, 0.5
	n.entry = widget.NewEntry()
	n.auto = widget.NewCheck("Automatic", nil)
	n.show(nil)

	line := titled(field, container.NewBorder(nil, nil, nil, look.Wide(entryWidth, n.entry), n.slider))
	if field.Default != recon.Auto {
		return explained(field, line)
	}
	p.onResult = append(p.onResult, n.showResult)
	n.showResult(&recon.Result{})
	return explained(field, line, container.NewBorder(nil, nil, look.Wide(titleWidth, container.NewStack()), nil, n.auto))
}

// show brings the widgets into line with the field, all but the one that the user is working.
func (n *number) show(working fyne.Widget) {
	n.slider.OnChanged, n.entry.OnChanged, n.auto.OnChanged = nil, nil, nil
	text, at := n.field.Value, n.field.Value
	if n.field.Value == recon.Auto {
		text, at = "", n.found
	}
	if position, ok := n.scale.Position(at); ok && working != n.slider {
		n.slider.SetValue(position)
	}
	if working != n.entry {
		n.entry.SetText(text)
	}
	n.auto.SetChecked(n.field.Value == recon.Auto)
	n.slider.OnChanged, n.entry.OnChanged, n.auto.OnChanged = n.slid, n.typed, n.ticked
}

func (n *number) set(value string, working fyne.Widget) {
	n.field.Value = value
	n.show(working)
	n.changed()
}

func (n *number) slid(position float64) { n.set(n.scale.Value(position), n.slider) }

func (n *number) typed(text string) {
	text = strings.TrimSpace(text)
	if text == "" && n.field.Default == recon.Auto {
		text = recon.Auto
	}
	n.set(text, n.entry)
}

func (n *number) ticked(auto bool) {
	value := recon.Auto
	if !auto {
		value = cmp.Or(n.found, n.scale.Value(n.slider.Value))
	}
	n.set(value, n.auto)
}

func (n *number) showResult(result *recon.Result) {
	n.found = ""
	if x, err := strconv.ParseFloat(result.Values[n.field.Name], 64); err == nil {
		n.found = fmt.Sprintf("%.3g", x)
		if n.field.Kind == recon.KindInteger {
			n.found = fmt.Sprintf("%.0f", x)
		}
	}
	n.entry.SetPlaceHolder(cmp.Or(n.found, recon.Auto))
	n.show(n.entry)
}
