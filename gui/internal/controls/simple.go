package controls

import (
	"cmp"
	"image"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
)

func (p *Panel) newSwitch(field *form.Field) *row {
	check := look.NewCheck(field.Title, field.Value == "true", func(on bool) {
		field.Value = strconv.FormatBool(on)
		p.changed()
	})
	return &row{content: check, show: check.Refresh}
}

// newFile returns the row of an optional grid: the name of its file, and buttons to choose and to remove one.
func (p *Panel) newFile(field *form.Field) *row {
	name := &widget.Label{Truncation: fyne.TextTruncateEllipsis}
	choose := look.NewButton("", theme.FolderOpenIcon(), func() { p.askGrid(field) })
	remove := look.NewButton("", theme.ContentClearIcon(), func() {
		field.GridName, field.Grid = "", nil
		p.changed(field)
	})
	return &row{content: look.Titled(field.Title, look.Row(nil, name, container.NewHBox(remove, choose))), show: func() {
		name.SetText(cmp.Or(field.GridName, "No file"))
		look.SetVisible(remove, field.Grid != nil)
	}}
}

// newRegion returns the row of a rectangle, which is drawn on the picture or typed.
func (p *Panel) newRegion(field *form.Field) *row {
	entry := look.NewEntry("")
	entry.PlaceHolder = "Automatic"
	set := func(r image.Rectangle) {
		field.SetRegion(r)
		p.changed(field)
	}
	draw := look.NewButton("Draw", nil, func() { p.host.AskBox(set) })
	remove := look.NewButton("", theme.ContentClearIcon(), func() { set(image.Rectangle{}) })
	look.SetVisible(draw, p.host.AskBox != nil)
	entry.OnChanged = func(text string) {
		field.Value = cmp.Or(strings.TrimSpace(text), field.Default)
		p.changed()
	}
	return &row{
		content: look.Titled(field.Title, look.Row(nil, entry, container.NewHBox(remove, draw))),
		show:    func() { entry.Place(strings.TrimPrefix(field.Value, field.Default)) },
		edited:  func() { look.SetVisible(remove, field.Value != field.Default) },
	}
}
