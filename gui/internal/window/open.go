package window

import (
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"

	"resolvent/internal/document"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func (w *window) askOpen() {
	w.askFile("Open", func(path string) { w.state.Open(path) })
}

func (w *window) askGrid(p recon.Param, loaded func(name string, g *grid.Grid)) {
	w.askFile(p.Title, func(path string) {
		w.state.Dismiss()
		go func() {
			g, err := document.ReadGrid(path, p)
			if err != nil {
				w.state.Report(fmt.Errorf("%s: %w", p.Title, err))
				return
			}
			fyne.Do(func() { loaded(filepath.Base(path), g) })
		}()
	})
}

func (w *window) askFile(title string, picked func(path string)) {
	d := dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		switch {
		case err != nil:
			w.state.Report(err)
		case file != nil:
			path := filepath.FromSlash(file.URI().Path())
			file.Close() // only its name is wanted
			w.folder = filepath.Dir(path)
			picked(path)
		}
	}, w.Window)
	d.SetTitleText(title)
	d.SetFilter(storage.NewExtensionFileFilter(document.OpenExtensions()))
	w.showBrowser(d, w.startFolder())
}

func (w *window) showBrowser(d *dialog.FileDialog, folder string) {
	if location, err := storage.ListerForURI(storage.NewFileURI(folder)); err == nil {
		d.SetLocation(location)
	}
	d.SetView(dialog.ListView) // the grid view decodes every picture for a thumbnail
	d.Show()
	size := w.Canvas().Size()
	d.Resize(fyne.NewSize(0.7*size.Width, 0.8*size.Height))
}

// startFolder is where the user last was, else beside the open file, else the working directory.
func (w *window) startFolder() string {
	folder := w.folder
	if folder == "" && w.shown.Source != nil {
		folder = filepath.Dir(w.shown.Source.Path)
	}
	if absolute, err := filepath.Abs(folder); err == nil {
		return absolute
	}
	return folder
}
