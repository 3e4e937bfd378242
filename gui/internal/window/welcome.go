package window

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/recon"
)

// newWelcome returns the empty window: a drop target, with a button for each sample.
func (w *window) newWelcome() fyne.CanvasObject {
	icon := canvas.NewImageFromResource(fyne.CurrentApp().Icon())
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(112))
	open := look.NewButton("Open…", theme.FolderOpenIcon(), w.askOpen)
	open.Importance = widget.HighImportance

	samples := container.NewGridWithRows(1)
	for _, simulator := range recon.Simulators() {
		samples.Add(look.NewButton(simulator.Title, nil, func() { w.state.OpenSample(simulator) }))
	}
	quiet := func(text string) *widget.Label {
		return &widget.Label{Text: text, Alignment: fyne.TextAlignCenter, Importance: widget.LowImportance}
	}
	heading := &widget.Label{Text: "Drop a blurred photograph, a microscope's stack or an MRI scan here", Alignment: fyne.TextAlignCenter, SizeName: theme.SizeNameSubHeadingText}
	target := &canvas.Rectangle{StrokeColor: color.NRGBA{R: 0x80, G: 0x80, B: 0x80, A: 0x50}, StrokeWidth: 2, CornerRadius: 16}
	return look.Padded(24, 24, container.NewStack(target, container.NewCenter(look.Column(14,
		icon,
		look.Column(-look.Inset, heading, quiet("It starts by itself, and your file stays as it is.")),
		container.NewCenter(open),
		look.Sized(0, 10),
		look.Column(2, quiet("Or try a sample"), container.NewCenter(samples)),
	))))
}
