package window

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
)

// banner shows a problem over the top of the window, where it moves nothing and blocks little.
type banner struct {
	content fyne.CanvasObject
	text    *widget.Label
}

func newBanner(dismiss func()) *banner {
	b := &banner{text: look.Paragraph("")}
	background := &canvas.Rectangle{FillColor: color.NRGBA{R: 0x8e, G: 0x2a, B: 0x24, A: 0xff}, CornerRadius: 6}
	icon := container.NewCenter(widget.NewIcon(theme.ErrorIcon()))
	line := look.Row(icon, b.text, container.NewCenter(look.NewFlatButton("", theme.CancelIcon(), dismiss)))
	box := container.NewStack(background, container.NewThemeOverride(look.Padded(4, 10, line), look.Theme(look.Dark)))
	b.content = look.Column(0, look.Sized(0, 76), look.Row(look.Sized(filesWidth+16, 0), box, look.Sized(sidebarWidth+16, 0)))
	return b
}

func (b *banner) render(now state.Snapshot) {
	look.SetText(b.text, now.Problem)
	look.SetVisible(b.content, now.Problem != "")
}

// statusBar says what is happening, or what happened last, and what is under the pointer.
type statusBar struct {
	content             fyne.CanvasObject
	busy                fyne.CanvasObject
	progress            *widget.ProgressBar
	text, readout, size *widget.Label
	hint                func() string // of the button under the pointer; nil if there is none
}

// hinted has the status bar say what a button does while the pointer is on it, or why it is disabled.
func (w *window) hinted(b *look.Button, hint string, disabled func() string) *look.Button {
	b.OnHover = func(over bool) {
		w.status.hint = nil
		if over {
			w.status.hint = func() string {
				if b.Disabled() {
					return disabled()
				}
				return hint
			}
		}
		w.status.render(w.now)
	}
	return b
}

func (w *window) newStatusBar() *statusBar {
	b := &statusBar{
		progress: &widget.ProgressBar{Max: 1, TextFormatter: func() string { return "" }},
		text:     &widget.Label{Truncation: fyne.TextTruncateEllipsis},
		readout:  &widget.Label{Alignment: fyne.TextAlignTrailing, Truncation: fyne.TextTruncateClip},
		size:     &widget.Label{Importance: widget.LowImportance},
	}
	thin := container.NewCenter(container.NewGridWrap(fyne.NewSize(160, 6), b.progress))
	b.busy = container.NewHBox(look.Padded(0, look.Inset, thin), look.NewFlatButton("Cancel", nil, w.state.Cancel))
	b.content = look.Padded(-2, 0, look.Row(b.busy, b.text, container.NewHBox(look.Sized(300, 0, b.readout), b.size)))
	return b
}

func (b *statusBar) render(now state.Snapshot) {
	text := now.Status
	switch {
	case now.Progress == nil && b.hint != nil && b.hint() != "":
		text = b.hint()
	case now.Progress != nil:
		if text = now.Progress.String(); b.progress.Value != now.Progress.Fraction {
			b.progress.SetValue(now.Progress.Fraction)
		}
	case now.Exporting:
		text = "Writing the file…"
	}
	look.SetText(b.text, text)
	look.SetVisible(b.busy, now.Progress != nil)
	if now.Source != nil {
		area := now.Source.Picture.Area
		look.SetText(b.size, fmt.Sprintf("%d × %d pixels", area.Dx(), area.Dy()))
	}
}
