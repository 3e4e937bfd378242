// Package ask holds the window's dialogs. Files are chosen in the system's where there are any.
// The rest are our own, as Fyne's cannot be used by keyboard, and its save dialog empties the chosen file before anything is written.
package ask

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
)

const dialogWidth = 460

// Choice is a button that closes its dialog.
type Choice struct {
	Label string
	Do    func() // may be nil
	// Loses marks a choice that costs the user something. It never has the focus at first.
	Loses bool
}

// Cancel does nothing.
var Cancel = Choice{Label: "Cancel"}

// Choose shows a message. Enter takes the last choice that loses nothing.
func Choose(c fyne.Canvas, title, message string, choices ...Choice) {
	Show(c, title, look.Paragraph(message), choices...)
}

// Show is like Choose, with any content.
func Show(c fyne.Canvas, title string, content fyne.CanvasObject, choices ...Choice) {
	var usual *look.Button
	var buttons []fyne.CanvasObject
	for _, choice := range choices {
		b := closing(c, choice)
		if !choice.Loses {
			usual = b
		}
		buttons = append(buttons, b)
	}
	usual.Importance = widget.HighImportance
	open(c, title, content, fyne.NewSize(dialogWidth, 0), buttons...)
	c.Focus(usual)
}

// Pick shows a message above a list of choices, which may be long.
func Pick(c fyne.Canvas, title, message string, choices []Choice) {
	list := container.NewVBox()
	for _, choice := range choices {
		b := closing(c, choice)
		b.Alignment = widget.ButtonAlignLeading
		list.Add(b)
	}
	scroll := container.NewScroll(list)
	scroll.SetMinSize(fyne.NewSize(min(list.MinSize().Width, 0.7*c.Size().Width), min(list.MinSize().Height, c.Size().Height/2)))
	open(c, title, container.NewVBox(look.Paragraph(message), look.Padded(0, look.Inset, scroll)), fyne.NewSize(dialogWidth, 0), closing(c, Cancel))
	c.Focus(list.Objects[0].(fyne.Focusable))
}

// Dismiss closes the topmost dialog, and reports whether there was one.
func Dismiss(c fyne.Canvas) bool {
	top, found := c.Overlays().Top().(*widget.PopUp)
	if found {
		top.Hide()
	}
	return found
}

// DismissAll closes every dialog.
func DismissAll(c fyne.Canvas) {
	for Dismiss(c) {
	}
}

func closing(c fyne.Canvas, choice Choice) *look.Button {
	return look.NewButton(choice.Label, nil, func() {
		Dismiss(c)
		if choice.Do != nil {
			choice.Do()
		}
	})
}

func open(c fyne.Canvas, title string, content fyne.CanvasObject, size fyne.Size, buttons ...fyne.CanvasObject) *widget.PopUp {
	heading := &widget.Label{Text: title, SizeName: theme.SizeNameSubHeadingText, Truncation: fyne.TextTruncateEllipsis}
	row := container.NewHBox(layout.NewSpacer())
	for _, b := range buttons {
		row.Add(look.Sized(88, 0, b))
	}
	d := widget.NewModalPopUp(look.Padded(6, 10, look.FilledColumn(heading, look.Padded(4, 0, content), look.Padded(6, look.Inset, row))), c)
	d.Resize(size)
	d.Show()
	d.Refresh() // text knows its height only once it has its width
	return d
}
