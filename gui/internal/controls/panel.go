// Package controls builds the settings panel from a form. It knows the kinds of parameter, and no task.
package controls

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// titleWidth lines the controls up.
const titleWidth = 100

// Host is what the panel needs from its window. All calls and callbacks are on the interface thread.
type Host struct {
	// Changed is called after every edit.
	Changed func()
	// AskGrid lets the user pick a file for p, and calls back if one was picked and could be read.
	AskGrid func(p recon.Param, loaded func(name string, g *grid.Grid))
}

// Panel has a row for every field of a form, and shows the active ones.
type Panel struct {
	Content *fyne.Container

	form     *form.Form
	host     Host
	rows     map[*form.Field]fyne.CanvasObject
	menus    map[*form.Field]fyne.Focusable
	previews []*preview
	onResult []func(*recon.Result)
}

// New returns the panel that edits f.
func New(f *form.Form, host Host) *Panel {
	p := &Panel{Content: container.NewVBox(), form: f, host: host}
	p.rows, p.menus = map[*form.Field]fyne.CanvasObject{}, map[*form.Field]fyne.Focusable{}
	advanced := container.NewVBox()
	for _, field := range f.All() {
		p.rows[field] = p.newRow(field)
		if field.Advanced {
			advanced.Add(p.rows[field])
		} else {
			p.Content.Add(p.rows[field])
		}
	}
	if len(advanced.Objects) > 0 {
		p.Content.Add(p.fold("Advanced", advanced))
	}
	p.refresh()
	return p
}

// ShowResult shows what a run found for the settings that were left to it. A nil result clears that.
func (p *Panel) ShowResult(result *recon.Result) {
	if result == nil {
		result = &recon.Result{}
	}
	for _, show := range p.onResult {
		show(result)
	}
}

// Unchosen returns the menu that awaits the user's choice, or nil.
func (p *Panel) Unchosen() fyne.Focusable { return p.menus[p.form.Unchosen()] }

func (p *Panel) newRow(field *form.Field) fyne.CanvasObject {
	switch field.Kind {
	case recon.KindChoice, recon.KindSpec:
		return p.newMenu(field)
	case recon.KindSwitch:
		return p.newSwitch(field)
	case recon.KindGrid:
		return p.newFile(field)
	default:
		return p.newNumber(field)
	}
}

func (p *Panel) changed() {
	p.refresh()
	p.host.Changed()
}

func (p *Panel) refresh() {
	active := p.form.Active()
	for field, row := range p.rows {
		look.SetVisible(row, slices.Contains(active, field))
	}
	for _, preview := range p.previews {
		preview.update()
	}
}

func (p *Panel) fold(title string, content fyne.CanvasObject) fyne.CanvasObject {
	content.Hide()
	toggle := &widget.Button{Text: title, Icon: theme.MenuExpandIcon(), Alignment: widget.ButtonAlignLeading, Importance: widget.LowImportance}
	toggle.OnTapped = func() {
		look.SetVisible(content, !content.Visible())
		if content.Visible() {
			toggle.SetIcon(theme.MenuDropDownIcon())
		} else {
			toggle.SetIcon(theme.MenuExpandIcon())
		}
		p.Content.Refresh()
	}
	return container.NewVBox(widget.NewSeparator(), toggle, content)
}

// titled puts a field's title before its control.
func titled(field *form.Field, control fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, look.Wide(titleWidth, widget.NewLabel(field.Title)), nil, control)
}

// explained stacks the lines of a row. An advanced field also gets its help, as its title alone says little.
func explained(field *form.Field, lines ...fyne.CanvasObject) fyne.CanvasObject {
	if field.Advanced && field.Help != "" {
		lines = append(lines, look.Hint(field.Help))
	}
	return tight(lines...)
}

func tight(lines ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(0), lines...)
}
