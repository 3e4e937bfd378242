package ask

import (
	"os"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/internal/folder"
)

// Browser describes a dialog that asks for a path.
type Browser struct {
	Title, Verb string
	Folder      string
	Extensions  []string          // of the files that are listed
	Extra       fyne.CanvasObject // further controls, or nil
	System      *System           // nil for our own dialog
}

// browser is the open dialog. The disk is only touched in the background, as even a look at a folder can be slow.
type browser struct {
	Browser
	canvas fyne.Canvas
	popUp  *widget.PopUp
	// submit is given the path in the box, unless that leads to another folder.
	submit func(path string, exists bool)

	entries     []folder.Entry
	list        *look.List
	place, name *look.Entry
	problem     *widget.Label
}

func (b *browser) show(title string, beside fyne.CanvasObject) {
	b.place, b.problem = look.NewEntry(b.Folder), look.Caption("")
	b.problem.Importance = widget.DangerImportance
	b.place.OnSubmitted = func(text string) { b.enter(folder.Resolve(b.Folder, text)) }
	b.name.OnSubmitted, b.name.OnStep = func(string) { b.accept() }, b.step
	b.list = look.NewList(func() int { return len(b.entries) }, func() fyne.CanvasObject { return newLine() }, func(i int, o fyne.CanvasObject) {
		o.(*line).show(b.entries[i], func() { b.tapped(i) })
	})
	b.list.OnSelected = func(i int) { b.name.Place(b.entries[i].Name) }

	up := look.NewButton("", theme.MoveUpIcon(), func() { b.enter(filepath.Dir(b.Folder)) })
	home := look.NewButton("", theme.HomeIcon(), func() { b.enter(folder.Resolve("", "~")) })
	below := container.NewVBox(widget.NewSeparator(), look.Titled(title, look.Row(nil, b.name, beside)))
	if b.Extra != nil {
		below.Add(b.Extra)
	}
	below.Add(look.Padded(-look.Inset, 0, b.problem))
	accept := look.NewButton(b.Verb, nil, b.accept)
	accept.Importance = widget.HighImportance
	content := look.FilledColumn(look.Row(container.NewHBox(up, home), b.place, nil), look.Padded(4, 0, b.list), below)
	size := fyne.NewSize(640, 540).Min(b.canvas.Size().SubtractWidthHeight(40, 40))
	b.popUp = open(b.canvas, b.Title, look.Padded(0, look.Inset, content), size, closing(b.canvas, Cancel), accept)
	b.canvas.Focus(b.name)
	b.name.TypedShortcut(&fyne.ShortcutSelectAll{})
	b.enter(b.Folder)
}

func (b *browser) enter(path string) {
	go func() {
		entries, err := folder.List(path, b.Extensions)
		fyne.Do(func() {
			if err != nil {
				b.problem.SetText(err.Error())
				return
			}
			b.Folder, b.entries = path, entries
			b.place.Place(path)
			b.problem.SetText("")
			b.list.UnselectAll()
			b.list.ScrollToTop()
			b.list.Refresh()
		})
	}()
}

// tapped enters a folder. It names a file, and takes it at the second click.
func (b *browser) tapped(i int) {
	b.canvas.Focus(b.name)
	switch entry := b.entries[i]; {
	case entry.Folder:
		b.enter(filepath.Join(b.Folder, entry.Name))
	case entry.Name == b.name.Text:
		b.accept()
	default:
		b.list.UnselectAll()
		b.list.Select(i)
	}
}

func (b *browser) step(by int) {
	i := slices.IndexFunc(b.entries, func(entry folder.Entry) bool { return entry.Name == b.name.Text })
	b.list.Select(min(max(i+by, 0), len(b.entries)-1))
}

func (b *browser) accept() {
	path := folder.Resolve(b.Folder, b.name.Text)
	go func() {
		info, err := os.Stat(path)
		fyne.Do(func() {
			switch {
			case !b.popUp.Visible():
			case err == nil && info.IsDir() && path != b.Folder:
				b.name.Place("")
				b.enter(path)
			default:
				b.submit(path, err == nil)
			}
		})
	}()
}

// line is an entry of the list. It takes clicks itself, as the list ignores a second one.
type line struct {
	widget.BaseWidget
	icon   *widget.Icon
	label  *widget.Label
	tapped func()
}

func newLine() *line {
	l := &line{icon: widget.NewIcon(theme.FileIcon()), label: &widget.Label{Truncation: fyne.TextTruncateEllipsis}}
	l.ExtendBaseWidget(l)
	return l
}

func (l *line) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(look.Padded(-3, look.Inset, look.Row(look.Sized(18, 0, l.icon), l.label, nil)))
}

func (l *line) Tapped(*fyne.PointEvent) { l.tapped() }

func (l *line) show(entry folder.Entry, tapped func()) {
	icon := theme.FileImageIcon()
	if entry.Folder {
		icon = theme.FolderIcon()
	}
	l.icon.SetResource(icon)
	l.label.SetText(entry.Name)
	l.tapped = tapped
}
