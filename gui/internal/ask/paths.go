package ask

import (
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"resolvent/gui/internal/chooser"
	"resolvent/gui/internal/look"
	"resolvent/internal/folder"
)

func of(kind chooser.Kind) func() chooser.Request {
	return func() chooser.Request { return chooser.Request{Kind: kind} }
}

// Open asks for a file that exists.
func (d Browser) Open(c fyne.Canvas, picked func(path string)) {
	d.ask(c, nil, of(chooser.File), func(paths ...string) { picked(paths[0]) }, func() { d.open(c, false, picked) })
}

// OpenSeveral asks for files. Our own dialog gives one, or a folder.
func (d Browser) OpenSeveral(c fyne.Canvas, picked func(paths ...string)) {
	d.ask(c, nil, of(chooser.Files), picked, func() { d.open(c, true, func(path string) { picked(path) }) })
}

// OpenFolder asks for a folder, which may have yet to be made.
func (d Browser) OpenFolder(c fyne.Canvas, picked func(path string)) {
	d.ask(c, nil, of(chooser.Folder), func(paths ...string) { picked(paths[0]) }, func() { d.openFolder(c, picked) })
}

// Save asks for a file with one of the extensions, and asks again before it is replaced.
func (d Browser) Save(c fyne.Canvas, name string, picked func(path string)) {
	var options []fyne.CanvasObject
	format := look.NewSelect(d.Extensions, d.Extensions[0], nil)
	if len(d.Extensions) > 1 {
		options = append(options, look.Titled("Format", format))
	}
	d.ask(c, options, func() chooser.Request {
		return chooser.Request{Kind: chooser.Save, Name: strings.TrimSuffix(name, filepath.Ext(name)) + format.Selected}
	}, func(paths ...string) {
		if path := paths[0]; folder.Extension(path, d.Extensions) != "" {
			picked(path)
		} else { // the name changes, so the system has not asked before replacing this file
			go confirm(c, path+format.Selected, func() bool { return true }, picked)
		}
	}, func() { d.save(c, name, picked) })
}

// open shows our own dialog. With orFolder, an empty name chooses the folder that is shown.
func (d Browser) open(c fyne.Canvas, orFolder bool, picked func(path string)) {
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

func (d Browser) openFolder(c fyne.Canvas, picked func(path string)) {
	b := &browser{Browser: d, canvas: c, name: look.NewEntry("")}
	b.name.PlaceHolder = "Leave this empty for the folder above"
	b.submit = func(path string, _ bool) {
		b.popUp.Hide()
		picked(path)
	}
	b.show("Folder", nil)
}

func (d Browser) save(c fyne.Canvas, name string, picked func(path string)) {
	b := &browser{Browser: d, canvas: c, name: look.NewEntry(name)}
	format := look.NewSelect(d.Extensions, d.Extensions[0], func(extension string) {
		if typed := folder.Extension(b.name.Text, d.Extensions); typed != "" && typed != extension {
			b.name.Place(b.name.Text[:len(b.name.Text)-len(typed)] + extension)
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
		go func() {
			if !folder.Is(filepath.Dir(path)) {
				fyne.Do(func() { b.problem.SetText("There is no such folder: " + filepath.Dir(path)) })
				return
			}
			confirm(c, path, func() bool { return c.Overlays().Top() == b.popUp }, func(path string) {
				b.popUp.Hide()
				picked(path)
			})
		}()
	}
	b.show("Name", format)
}

// confirm asks before a file is replaced, if the path is still wanted by then. It is for the background.
func confirm(c fyne.Canvas, path string, wanted func() bool, picked func(path string)) {
	_, err := os.Lstat(path)
	take := func() { picked(path) }
	fyne.Do(func() {
		switch {
		case !wanted():
		case err != nil:
			take()
		default:
			Choose(c, "Replace the file?", filepath.Base(path)+" already exists.", Choice{Label: "Replace", Do: take, Loses: true}, Cancel)
		}
	})
}
