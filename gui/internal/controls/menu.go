package controls

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const fromFile = "From a file…"

// menu is a field's choices, and the chosen one's help.
type menu struct {
	field *form.Field
	list  *look.Select
	help  *widget.Label
}

func (p *Panel) newChoices(field *form.Field) *menu {
	m := &menu{field: field, list: look.NewSelect(nil, "", nil), help: look.Hint("")}
	for _, choice := range field.Choices {
		m.list.Options = append(m.list.Options, choice.Title)
	}
	m.list.OnChanged = func(string) {
		if i := m.list.SelectedIndex(); i < len(field.Choices) {
			field.Value, field.GridName, field.Grid = field.Choices[i].Name, "", nil
			p.changed(field)
			return
		}
		m.show() // the old choice stands until a file has been read
		p.askGrid(field)
	}
	return m
}

func (m *menu) show() {
	m.list.Selected = m.field.GridName
	text := m.field.Help
	if i := m.field.Chosen(); i >= 0 {
		m.list.Selected, text = m.field.Choices[i].Title, cmp.Or(m.field.Choices[i].Help, text)
	}
	m.list.Refresh()
	look.SetText(m.help, text)
}

func (p *Panel) newMenu(field *form.Field) *row {
	m := p.newChoices(field)
	return &row{content: Explained(look.Titled(field.Title, m.list), m.help), show: m.show}
}

// newSpec adds to a menu a file, the pictures of what was given and found, and buttons to draw and to save it.
func (p *Panel) newSpec(field *form.Field) *row {
	m, pictures, buttons := p.newChoices(field), newPreview(p.form, field), container.NewHBox()
	m.list.Options = append(m.list.Options, fromFile)
	if field.Line() != "" && p.host.AskLine != nil {
		buttons.Add(look.NewButton("Trace a streak", nil, func() {
			p.host.AskLine(func(right, down float64) {
				field.SetLine(right, down)
				p.changed(append(slices.Clone(field.Children()), field)...)
			})
		}))
	}
	if p.host.Export != nil && slices.ContainsFunc(p.form.Task.Outputs, func(output recon.Entry) bool { return output.Name == field.Name }) {
		buttons.Add(look.NewButton("Save…", nil, func() { p.host.Export(field.Name) }))
	}
	beside := look.Tower(nil, look.Padded(2-look.Inset, 0, m.help), look.Padded(0, look.Inset, buttons))
	content := look.Column(rowGap, look.Titled(field.Title, m.list), look.Row(pictures.content, beside, nil))
	return &row{content: content, show: m.show, edited: pictures.update, found: pictures.showResult}
}

func (p *Panel) askGrid(field *form.Field) {
	p.host.AskGrid(field.Param, func(name string, g *grid.Grid) {
		field.GridName, field.Grid = name, g
		p.changed(field)
	})
}
