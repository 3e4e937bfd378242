package window

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/ask"
	"resolvent/gui/internal/look"
	"resolvent/internal/notices"
)

// showAbout shows one notice at a time, as a list of lines: a label would lay out all of a long licence at once.
func (w *window) showAbout() {
	var titles, lines []string
	all := notices.All()
	for _, n := range all {
		titles = append(titles, n.Title)
	}
	text := widget.NewList(
		func() int { return len(lines) },
		func() fyne.CanvasObject {
			return look.Padded(-6, 0, &widget.Label{SizeName: theme.SizeNameCaptionText, TextStyle: fyne.TextStyle{Monospace: true}})
		},
		func(i int, row fyne.CanvasObject) { row.(*fyne.Container).Objects[0].(*widget.Label).SetText(lines[i]) },
	)
	text.HideSeparators, text.OnSelected = true, text.Unselect
	choice := widget.NewSelect(titles, nil)
	choice.OnChanged = func(string) {
		lines = nil
		for line := range strings.Lines(all[choice.SelectedIndex()].Text) {
			lines = append(lines, wrap(strings.Trim(line, "\n\f"))...)
		}
		text.Refresh()
		text.ScrollToTop()
	}
	choice.SetSelectedIndex(0)
	intro := look.Paragraph("Resolvent sharpens blurred pictures and reconstructs MRI scans. It is built with the works listed here. " + notices.Prominent)
	ask.Show(w.Canvas(), "About Resolvent", container.NewVBox(intro, choice, look.Sized(620, w.Canvas().Size().Height/2.5, text)), ask.Choice{Label: "Close"})
}

// wrap breaks a line of a licence that is written in whole paragraphs.
func wrap(line string) (lines []string) {
	const columns = 84
	for len(line) > columns {
		at := strings.LastIndexByte(line[:columns], ' ')
		if at < 0 {
			break
		}
		lines, line = append(lines, line[:at]), line[at+1:]
	}
	return append(lines, line)
}
