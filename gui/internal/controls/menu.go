package controls

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const fromFile = "From a file…"

// newMenu returns the row of a choice or a spec: a menu, and the chosen entry's help. A spec also has its picture.
func (p *Panel) newMenu(field *form.Field) fyne.CanvasObject {
	menu, help := widget.NewSelect(nil, nil), look.Hint("")
	menu.PlaceHolder = "Choose…"
	p.menus[field] = menu
	for _, choice := range field.Choices {
		menu.Options = append(menu.Options, choice.Title)
	}
	show := func() {
		menu.Selected = field.GridName
		text := field.Help
		if i := field.Chosen(); i >= 0 {
			menu.Selected, text = field.Choices[i].Title, cmp.Or(field.Choices[i].Help, text)
		}
		menu.Refresh()
		help.SetText(text)
	}
	set := func(value, gridName string, g *grid.Grid) {
		field.Value, field.GridName, field.Grid = value, gridName, g
		show()
		p.changed()
	}
	menu.OnChanged = func(title string) {
		if title != fromFile {
			set(field.Choices[menu.SelectedIndex()].Name, "", nil)
			return
		}
		show() // the old choice stands until a file has been read
		p.host.AskGrid(field.Param, func(name string, g *grid.Grid) { set(field.Value, name, g) })
	}
	show()

	if field.Kind == recon.KindChoice {
		return tight(titled(field, menu), help)
	}
	menu.Options = append(menu.Options, fromFile)
	return container.NewVBox(titled(field, menu), container.NewBorder(nil, nil, look.Wide(titleWidth, p.newPreview(field)), nil, help))
}
