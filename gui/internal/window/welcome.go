package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/recon"
)

// newWelcome returns the empty window: a drop target, with a button for each sample.
func (w *window) newWelcome() fyne.CanvasObject {
	icon := canvas.NewImageFromResource(fyne.CurrentApp().Icon())
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(112))

	samples := container.NewHBox()
	for _, simulator := range recon.Simulators() {
		samples.Add(widget.NewButtonWithIcon(simulator.Title, theme.MediaPhotoIcon(), func() { w.state.OpenSample(simulator) }))
	}
	return container.NewCenter(container.New(layout.NewCustomPaddedVBoxLayout(14),
		icon,
		&widget.Label{Text: "Drop a blurred photograph or an MRI scan here", SizeName: theme.SizeNameSubHeadingText},
		container.NewCenter(w.commands.open.button("Open a file…", theme.FolderOpenIcon(), widget.HighImportance)),
		&widget.Label{Text: "or try a sample", Alignment: fyne.TextAlignCenter, Importance: widget.LowImportance},
		container.NewCenter(samples),
	))
}
