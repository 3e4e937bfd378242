package window

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
	"resolvent/internal/document"
)

func (w *window) exportResult() {
	if w.now.Source != nil {
		w.askExport(w.now.Source.Exports()[0])
	}
}

func (w *window) askExport(e state.Export) {
	source, d := w.now.Source, w.browser("Export the "+lower(e.Title), "Export", e.Extensions...)
	depth := look.NewSelect([]string{"As the input", "8 bits", "16 bits", "32 bits, floating point"}, "As the input", nil)
	if e.Main {
		extra := container.NewVBox(look.Titled("Depth", depth))
		d.Extra = extra
		if source.Path != "" && !source.Complex() {
			extra.Add(w.newMetadataCheck())
		}
	}
	d.Save(w.Canvas(), e.Name, func(path string) {
		w.prefs.Folder = filepath.Dir(path)
		options := document.ExportOptions{Depth: document.Depths[depth.SelectedIndex()], Bare: w.prefs.Bare}
		w.state.Export(source, e, state.Options{Path: path, ExportOptions: options, Display: w.viewer.Display()})
	})
}

func (w *window) newMetadataCheck() fyne.CanvasObject {
	return look.Titled("", look.NewCheck("Leave out the camera's data, the date and the place", w.prefs.Bare, func(on bool) { w.prefs.Bare = on }))
}
