package window

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/state"
	"resolvent/internal/document"
)

// askExport asks for a path in a dialog of our own: Fyne's empties the chosen file before anything is written.
func (w *window) askExport() {
	result := w.shown.Result
	name, folder := widget.NewEntry(), widget.NewEntry()
	name.SetText(stem(result.Source.Name) + "-result")
	folder.SetText(w.startFolder())
	format := newFormatMenu(name)
	browse := widget.NewButtonWithIcon("", theme.FolderOpenIcon(), func() { w.askFolder(folder) })

	d := dialog.NewForm("Export the result", "Export", "Cancel", []*widget.FormItem{
		widget.NewFormItem("Name", name),
		widget.NewFormItem("Format", format),
		widget.NewFormItem("Folder", container.NewBorder(nil, nil, nil, browse, folder)),
	}, func(confirmed bool) {
		if !confirmed {
			return
		}
		path := strings.TrimSpace(name.Text)
		if exportExtension(path) == "" {
			path += format.Selected
		}
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder.Text, path)
		}
		w.folder = filepath.Dir(path)
		go w.exportOrConfirm(result, path)
	}, w.Window)
	name.OnSubmitted = func(string) { d.Submit() }
	folder.OnSubmitted = name.OnSubmitted
	d.Resize(fyne.NewSize(560, 0))
	d.Show()
	w.Canvas().Focus(name)
	name.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// newFormatMenu returns a menu of extensions that agrees with any extension typed into name.
func newFormatMenu(name *widget.Entry) *widget.Select {
	format := widget.NewSelect(document.ExportExtensions(), func(extension string) {
		if typed := exportExtension(name.Text); typed != "" && typed != extension {
			name.SetText(stem(name.Text) + extension)
		}
	})
	format.Selected = ".png"
	name.OnChanged = func(text string) { format.SetSelected(exportExtension(text)) }
	return format
}

func (w *window) askFolder(entry *widget.Entry) {
	w.showBrowser(dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
		switch {
		case err != nil:
			w.state.Report(err)
		case folder != nil:
			entry.SetText(filepath.FromSlash(folder.Path()))
		}
	}, w.Window), entry.Text)
}

// exportOrConfirm is not for the interface thread: even a look at a folder can be slow.
func (w *window) exportOrConfirm(result *state.Result, path string) {
	if _, err := os.Lstat(path); err != nil {
		w.state.Export(result, path)
		return
	}
	fyne.Do(func() {
		d := dialog.NewConfirm("Replace the file?", fmt.Sprintf("%s already exists.", filepath.Base(path)), func(replace bool) {
			if replace {
				w.state.Export(result, path)
			}
		}, w.Window)
		d.SetConfirmText("Replace")
		d.SetDismissText("Cancel")
		d.SetConfirmImportance(widget.DangerImportance)
		d.Show()
	})
}

// exportExtension returns the extension of name if it is one that can be written, else "".
func exportExtension(name string) string {
	if extension := strings.ToLower(filepath.Ext(name)); slices.Contains(document.ExportExtensions(), extension) {
		return extension
	}
	return ""
}

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
