// Package controls builds a settings panel from a form. It knows the kinds of parameter, and no task.
package controls

import (
	"cmp"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const rowGap = 5

// Host is what the panel needs from its window. All calls and callbacks are on the interface thread.
// A control whose function is nil is left out.
type Host struct {
	// Changed is called after every edit.
	Changed func()
	// AskGrid lets the user pick a file for p, and calls back if one was picked and could be read. It must be set.
	AskGrid func(p recon.Param, loaded func(name string, g *grid.Grid, values map[string]string))
	// AskLine and AskBox let the user draw on the picture.
	AskLine func(drawn func(right, down float64))
	AskBox  func(drawn func(image.Rectangle))
	// Finding, if set, goes at the top, beside the pictures of the form's spec.
	Finding fyne.CanvasObject
	// Heading, if set, comes next.
	Heading fyne.CanvasObject
	// Notes, if set, goes above the advanced settings, which would push it out of sight.
	Notes fyne.CanvasObject
	// Fold, if set, names the advanced settings.
	Fold string
}

// Panel has a row for every field of a form, and shows the active ones.
type Panel struct {
	Content *fyne.Container

	form     *form.Form
	host     Host
	rows     map[*form.Field]*row
	advanced *fyne.Container
	pictures *preview // nil without a Finding
}

// row is the controls of one field.
type row struct {
	content fyne.CanvasObject
	help    func() string // if set, gives the line beneath
	hint    *widget.Label // that line, or why the field has no effect
	show    func()        // brings the controls into line with the field
	edited  func()        // if set, is told of an edit to any field
	found   func(*recon.Result)
}

// New returns the panel that edits f, with the advanced settings unfolded if they were so in the previous panel, if any.
func New(f *form.Form, host Host, previous *Panel) *Panel {
	p := &Panel{Content: look.Column(rowGap), form: f, host: host, rows: map[*form.Field]*row{}, advanced: look.Column(rowGap)}
	if spec := f.Spec(); spec != nil && host.Finding != nil {
		p.pictures = newPreview(f, spec)
		p.Content.Objects = append(p.Content.Objects, look.Row(p.pictures.content, host.Finding, nil), widget.NewSeparator())
	}
	if host.Heading != nil {
		p.Content.Objects = append(p.Content.Objects, host.Heading)
	}
	for _, field := range f.All() {
		r, list := p.newRow(field), p.Content
		r.hint = look.Hint("")
		r.content = Explained(r.content, r.hint)
		if field.Advanced {
			list = p.advanced
		}
		p.rows[field], list.Objects = r, append(list.Objects, r.content)
		r.show()
	}
	if host.Notes != nil {
		p.Content.Objects = append(p.Content.Objects, host.Notes)
	}
	p.advanced.Hidden = previous == nil || previous.advanced.Hidden
	if len(p.advanced.Objects) > 0 {
		p.Content.Objects = append(p.Content.Objects, p.newFold(), p.advanced)
	}
	p.refresh()
	return p
}

// ShowResult shows what a run found for the settings that were left to it. An empty result clears that.
func (p *Panel) ShowResult(result *recon.Result) {
	for _, r := range p.rows {
		if r.found != nil {
			r.found(result)
		}
	}
	if p.pictures != nil {
		p.pictures.showResult(result)
	}
}

// SetOutcome disables the settings that had no part in a result. Nil enables them again.
func (p *Panel) SetOutcome(result *recon.Result, solved bool) {
	p.form.SetOutcome(result, solved)
	p.showRows()
}

// SetMask takes what was brushed, or nil.
func (p *Panel) SetMask(g *grid.Grid) {
	field := p.form.Mask()
	field.Grid, field.GridName = g, "Brushed"
	if g == nil {
		field.GridName = ""
	}
	p.changed(field)
}

// FindIn has the blur found in a rectangle.
func (p *Panel) FindIn(r image.Rectangle) { p.changed(p.form.FindIn(r)...) }

func (p *Panel) newRow(field *form.Field) *row {
	switch field.Kind {
	case recon.KindChoice:
		return p.newMenu(field)
	case recon.KindSpec:
		return p.newSpec(field)
	case recon.KindSwitch:
		return p.newSwitch(field)
	case recon.KindGrid:
		return p.newFile(field)
	case recon.KindRegion:
		return p.newRegion(field)
	case recon.KindInterval:
		return p.newInterval(field)
	default:
		return p.newNumber(field)
	}
}

// changed follows an edit, and first shows the fields that were set by other means than their own controls.
func (p *Panel) changed(set ...*form.Field) {
	for _, field := range set {
		p.rows[field].show()
	}
	p.refresh()
	p.host.Changed()
}

func (p *Panel) refresh() {
	p.showRows()
	if p.pictures != nil {
		p.pictures.update()
	}
}

// showRows shows the active fields. One that has no effect is disabled, and says why, unless the row above has just done so.
func (p *Panel) showRows() {
	active, above := p.form.Active(), map[bool]string{}
	for _, field := range p.form.All() {
		r, text := p.rows[field], ""
		look.SetVisible(r.content, slices.Contains(active, field))
		if !r.content.Visible() {
			continue
		}
		if r.edited != nil {
			r.edited()
		}
		why := p.form.WhyUnused(field)
		switch {
		case why != "" && why != above[field.Advanced]:
			text = why
		case why != "":
		case r.help != nil:
			text = r.help()
		case field.Advanced || field.Kind == recon.KindSwitch: // its title alone says little
			text = field.Help
		}
		above[field.Advanced] = why
		look.SetEnabled(r.content, why == "")
		look.SetText(r.hint, text)
		look.SetVisible(r.content.(*fyne.Container).Objects[1], text != "")
	}
}

func (p *Panel) newFold() fyne.CanvasObject {
	icons := map[bool]fyne.Resource{true: theme.MenuExpandIcon(), false: theme.MenuDropDownIcon()}
	toggle := look.NewFlatButton(cmp.Or(p.host.Fold, "Advanced"), icons[p.advanced.Hidden], nil)
	toggle.Alignment = widget.ButtonAlignLeading
	toggle.OnTapped = func() {
		look.SetVisible(p.advanced, p.advanced.Hidden)
		toggle.SetIcon(icons[p.advanced.Hidden])
	}
	return toggle
}

// Explained puts a line of help close beneath a control.
func Explained(control fyne.CanvasObject, help *widget.Label) fyne.CanvasObject {
	return look.Column(0, control, look.Padded(2-look.Inset, 0, help))
}
