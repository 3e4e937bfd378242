package window

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
)

func (w *window) newToolbar() fyne.CanvasObject {
	const flat = widget.LowImportance
	c, zoom := w.commands, &widget.Label{Alignment: fyne.TextAlignCenter}
	w.viewer.OnZoom = func(factor float64) { zoom.SetText(fmt.Sprintf("%.0f%%", 100*factor)) }
	return container.NewHBox(
		c.open.button("Open", theme.FolderOpenIcon(), flat),
		c.export.button("Export", theme.DocumentSaveIcon(), flat),
		layout.NewSpacer(),
		c.fit.button("Fit", nil, flat),
		c.actualSize.button("1:1", nil, flat),
		c.zoomOut.button("", theme.ZoomOutIcon(), flat),
		look.Wide(56, zoom),
		c.zoomIn.button("", theme.ZoomInIcon(), flat),
	)
}

// banner shows a problem without standing in the way, as a dialog would.
type banner struct {
	content fyne.CanvasObject
	text    *widget.Label
}

func newBanner(dismiss func()) *banner {
	text := &widget.Label{Wrapping: fyne.TextWrapWord}
	tint := canvas.NewRectangle(color.NRGBA{R: 0xe5, G: 0x48, B: 0x3c, A: 0x40})
	tint.CornerRadius = theme.InputRadiusSize()
	button := &widget.Button{Icon: theme.CancelIcon(), Importance: widget.LowImportance, OnTapped: dismiss}
	line := container.NewBorder(nil, nil, widget.NewIcon(theme.NewErrorThemedResource(theme.ErrorIcon())), button, text)
	return &banner{content: container.NewStack(tint, container.NewPadded(line)), text: text}
}

func (b *banner) render(now state.Snapshot) {
	look.SetText(b.text, now.Problem)
	look.SetVisible(b.content, now.Problem != "")
}

// statusBar says what is happening, or what happened last, and how large the image is.
type statusBar struct {
	content    fyne.CanvasObject
	busy       fyne.CanvasObject
	progress   *widget.ProgressBar
	text, size *widget.Label
}

func (w *window) newStatusBar() *statusBar {
	b := &statusBar{progress: widget.NewProgressBar(), text: &widget.Label{Truncation: fyne.TextTruncateEllipsis}}
	b.size = &widget.Label{Importance: widget.LowImportance}
	b.busy = container.NewHBox(look.Wide(220, b.progress), w.commands.cancel.button("Cancel", nil, widget.MediumImportance))
	b.content = container.NewBorder(nil, nil, b.busy, b.size, b.text)
	return b
}

func (b *statusBar) render(now state.Snapshot) {
	text, fraction := now.Status, 0.0
	if now.Progress != nil {
		text, fraction = now.Progress.Stage, now.Progress.Fraction
	}
	switch {
	case now.Opening != "":
		text = "Opening " + now.Opening + "…"
	case now.Exporting:
		text = "Exporting…"
	}
	look.SetText(b.text, text)
	b.progress.SetValue(fraction)
	look.SetVisible(b.busy, now.Progress != nil || now.Opening != "")
	if now.Source != nil {
		size := now.Source.Picture.Size()
		look.SetText(b.size, fmt.Sprintf("%d × %d pixels", size.X, size.Y))
	}
}
