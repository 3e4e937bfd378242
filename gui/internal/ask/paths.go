package ask

import (
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"resolvent/gui/internal/folder"
	"resolvent/gui/internal/look"
)

// Open asks for a file that exists. With orFolder, no name at all stands for the folder that is shown.
func (d Browser) Open(c fyne.Canvas, orFolder bool, picked func(path string)) {
	b := &browser{Browser: d, canvas: c, name: look.NewEntry("")}
	if orFolder {
		b.name.PlaceHolder = "Leave this empty for the whole folder"
	}
	b.submit = func(path string, exists bool) {
		switch {
		case !exists:
			b.problem.SetText("There is no such file: " + path)
		case path == b.Folder && !orFolder:
			b.problem.SetText("Choose a file.")
		default:
			b.popUp.Hide()
			picked(path)
		}
	}
	b.show("File", nil)
}

// Place asks for a folder, which may have yet to be made.
func (d Browser) Place(c fyne.Canvas, picked func(path string)) {
	b := &browser{Browser: d, canvas: c, name: look.NewEntry("")}
	b.name.PlaceHolder = "Leave this empty for the folder above"
	b.submit = func(path string, _ bool) {
		b.popUp.Hide()
		picked(path)
	}
	b.show("New folder", nil)
}

// Save asks for a file with one of the extensions, and asks again before it is replaced.
func (d Browser) Save(c fyne.Canvas, name string, picked func(path string)) {
	b := &browser{Browser: d, canvas: c, name: look.NewEntry(name)}
	format := look.NewSelect(d.Extensions, d.Extensions[0], func(extension string) {
		if typed := folder.Extension(b.name.Text, d.Extensions); typed != "" && typed != extension {
			b.name.Place(strings.TrimSuffix(b.name.Text, filepath.Ext(b.name.Text)) + extension)
		}
	})
	look.SetVisible(format, len(d.Extensions) > 1)
	b.name.OnChanged = func(text string) { format.SetSelected(folder.Extension(text, d.Extensions)) }
	b.submit = func(path string, _ bool) {
		if path == b.Folder {
			b.name.Place(strings.TrimSuffix(name, filepath.Ext(name)) + format.Selected)
			return
		}
		if folder.Extension(path, d.Extensions) == "" {
			path += format.Selected
		}
		go b.confirm(path, picked)
	}
	b.show("Name", format)
}

// confirm is for the background.
func (b *browser) confirm(path string, picked func(path string)) {
	_, err := os.Lstat(path)
	placed := folder.Is(filepath.Dir(path))
	take := func() {
		b.popUp.Hide()
		picked(path)
	}
	fyne.Do(func() {
		switch {
		case b.canvas.Overlays().Top() != b.popUp:
		case !placed:
			b.problem.SetText("There is no such folder: " + filepath.Dir(path))
		case err != nil:
			take()
		default:
			Choose(b.canvas, "Replace the file?", filepath.Base(path)+" already exists.", Choice{Label: "Replace", Do: take, Loses: true}, Cancel)
		}
	})
}
