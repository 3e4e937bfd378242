package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Hint returns a label for small, quiet text that wraps.
func Hint(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord, Importance: widget.LowImportance, SizeName: theme.SizeNameCaptionText}
}

// Caption returns a label for one line of small, quiet text, which is cut short to fit.
func Caption(text string) *widget.Label {
	return &widget.Label{Text: text, Truncation: fyne.TextTruncateEllipsis, Importance: widget.LowImportance, SizeName: theme.SizeNameCaptionText}
}

// Paragraph returns a label that wraps.
func Paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

// Dropdown returns a flat button that opens a menu.
func Dropdown(label string, items func() []*fyne.MenuItem) *Button {
	b := NewFlatButton(label, theme.MenuDropDownIcon(), nil)
	b.IconPlacement = widget.ButtonIconTrailingText
	b.OnTapped = func() {
		c := fyne.CurrentApp().Driver().CanvasForObject(b)
		widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items()...), c, fyne.NewPos(0, b.Size().Height), b)
	}
	return b
}

// Card returns a button that is covered by content.
func Card(content fyne.CanvasObject, tapped func()) *fyne.Container {
	return container.NewStack(NewFlatButton("", nil, tapped), content)
}
