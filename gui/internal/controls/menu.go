package controls

import (
	"cmp"
	"slices"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const fromFile = "From a file…"

// newMenu returns the row of a field's choices, of which it offers those that can run.
func (p *Panel) newMenu(field *form.Field) *row {
	list, offered := look.NewSelect(nil, "", nil), field.Choices
	r := &row{content: look.Titled(field.Title, list)}
	r.help = func() string {
		if i := field.Chosen(); i >= 0 {
			return cmp.Or(field.Choices[i].Help, field.Help)
		}
		return field.Help
	}
	r.show = func() { list.Place(field.Caption()) }
	r.edited = func() {
		offered, list.Options = p.form.Offered(field), nil
		for _, choice := range offered {
			list.Options = append(list.Options, choice.Title)
		}
		if field.Kind == recon.KindSpec {
			list.Options = append(list.Options, fromFile)
		}
	}
	list.OnChanged = func(string) {
		if i := list.SelectedIndex(); i < len(offered) {
			field.Value = offered[i].Name
			p.changed(p.form.SetFile(field, "", nil, nil)...)
			return
		}
		r.show() // the old choice stands until a file has been read
		p.askGrid(field)
	}
	return r
}

// newSpec adds to a menu a button that draws the spec on the picture.
func (p *Panel) newSpec(field *form.Field) *row {
	r := p.newMenu(field)
	if field.Line() != "" && p.host.AskLine != nil {
		r.content = look.Row(nil, r.content, look.NewButton("Trace", nil, func() {
			p.host.AskLine(func(right, down float64) {
				field.SetLine(right, down)
				p.changed(append(slices.Clone(field.Children()), field)...)
			})
		}))
	}
	return r
}

func (p *Panel) askGrid(field *form.Field) {
	p.host.AskGrid(field.Param, func(name string, g *grid.Grid, values map[string]string) {
		p.changed(p.form.SetFile(field, name, g, values)...)
	})
}
