package controls

import (
	"cmp"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/recon/grid"
)

func (p *Panel) newSwitch(field *form.Field) fyne.CanvasObject {
	check := widget.NewCheck(field.Title, func(on bool) {
		field.Value = strconv.FormatBool(on)
		p.changed()
	})
	check.Checked = field.Value == "true"
	return explained(field, check)
}

// newFile returns the row of an optional grid: the name of its file, and buttons to choose and to remove one.
func (p *Panel) newFile(field *form.Field) fyne.CanvasObject {
	name := &widget.Label{Truncation: fyne.TextTruncateEllipsis}
	remove := widget.NewButtonWithIcon("", theme.ContentClearIcon(), nil)
	show := func() {
		name.SetText(cmp.Or(field.GridName, "No file"))
		look.SetEnabled(remove, field.Grid != nil)
	}
	set := func(gridName string, g *grid.Grid) {
		field.GridName, field.Grid = gridName, g
		show()
		p.changed()
	}
	remove.OnTapped = func() { set("", nil) }
	choose := widget.NewButtonWithIcon("", theme.FolderOpenIcon(), func() { p.host.AskGrid(field.Param, set) })
	show()
	return explained(field, titled(field, container.NewBorder(nil, nil, nil, container.NewHBox(choose, remove), name)))
}
