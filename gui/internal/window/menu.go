package window

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/stage"
	"resolvent/recon"
)

// item returns a menu item, which waits while a dialog is open. A key gives it a shortcut with Ctrl or Cmd.
func (w *window) item(label string, key fyne.KeyName, enabled bool, action func()) *fyne.MenuItem {
	item := &fyne.MenuItem{Label: label, Disabled: !enabled, Action: func() {
		if enabled && w.Canvas().Overlays().Top() == nil { // Fyne fires the shortcut of a disabled item
			action()
		}
	}}
	if key != "" {
		item.Shortcut = &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
	}
	return item
}

func submenu(label string, enabled bool, items []*fyne.MenuItem) *fyne.MenuItem {
	if !enabled || len(items) == 0 {
		return &fyne.MenuItem{Label: label, Disabled: true}
	}
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...)}
}

// setMenu closes any menu that is open, so the items depend on nothing that a run changes.
func (w *window) setMenu() {
	help := fyne.NewMenu("Help", w.item("Keys and mouse", fyne.KeySlash, true, w.showKeys), w.item("About Resolvent", "", true, w.showAbout))
	w.SetMainMenu(fyne.NewMainMenu(w.fileMenu(), w.editMenu(), w.imageMenu(), w.viewMenu(), help))
}

func (w *window) fileMenu() *fyne.Menu {
	open, free := w.now.Source != nil, !w.now.Editing
	var recent, samples []*fyne.MenuItem
	for _, path := range w.prefs.Recent {
		label := filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path))
		recent = append(recent, w.item(label, "", true, func() { w.state.Open(path) }))
	}
	for _, simulator := range recon.Simulators() {
		samples = append(samples, w.item(simulator.Title, "", true, func() { w.state.OpenSample(simulator) }))
	}
	menu := fyne.NewMenu("File",
		w.item("Open…", fyne.KeyO, free, w.askOpen), w.item("Open folder…", "", free, w.askFolder),
		submenu("Open recent", free, recent), submenu("Open sample", free, samples),
		fyne.NewMenuItemSeparator(),
		w.item("Load reference…", "", open, w.askReference), w.item("Load recipe…", "", open, w.askRecipe),
		fyne.NewMenuItemSeparator(),
	)
	if w.now.Editing {
		menu.Items = append(menu.Items, w.item("Save and close", fyne.KeyS, true, w.save))
	}
	menu.Items = append(menu.Items, w.exportItems()...)
	quit := w.item("Quit", fyne.KeyQ, true, w.askClose)
	quit.IsQuit = true
	menu.Items = append(menu.Items, w.item("Apply to all files…", "", len(w.now.Files) > 1, w.askBatch), fyne.NewMenuItemSeparator(), quit)
	return menu
}

func (w *window) exportItems() (items []*fyne.MenuItem) {
	if w.now.Source == nil {
		return []*fyne.MenuItem{w.item("Export result…", "", false, nil)}
	}
	for _, e := range w.now.Source.Exports() {
		var key fyne.KeyName
		if e.Main {
			key = fyne.KeyE
		}
		items = append(items, w.item("Export "+lower(e.Title)+"…", key, true, func() { w.askExport(e) }))
	}
	return items
}

func (w *window) editMenu() *fyne.Menu {
	open := w.now.Source != nil
	undo, redo := w.item("Undo", "", open, w.state.Undo), w.item("Redo", "", open, w.state.Redo)
	undo.Shortcut, redo.Shortcut = &fyne.ShortcutUndo{}, &fyne.ShortcutRedo{}
	return fyne.NewMenu("Edit", undo, redo, w.item("Reset settings", "", open, func() { w.state.SetTask(w.now.Source, w.now.Source.Task.Name) }))
}

func (w *window) imageMenu() *fyne.Menu {
	open := w.now.Source != nil
	menu := fyne.NewMenu("Image",
		w.item("Run", fyne.KeyR, open, w.run), w.item("Cancel", fyne.KeyPeriod, true, w.state.Cancel),
	)
	if open {
		menu.Items = append(append(menu.Items, fyne.NewMenuItemSeparator()), w.compareItems()...)
		menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(), w.simulationItem())
	}
	return menu
}

func (w *window) compareItems() (items []*fyne.MenuItem) {
	for _, menu := range w.now.Source.Menus() {
		items = append(items, w.item("Compare "+lower(menu.Title)+"s", "", true, func() { w.state.Compare(w.now.Source, menu) }))
	}
	return items
}

func (w *window) viewMenu() *fyne.Menu {
	open, v, menu := w.now.Source != nil, w.viewer, fyne.NewMenu("View")
	for i, mode := range stage.Modes {
		item := w.item(string(mode), []fyne.KeyName{fyne.KeyG, fyne.KeyB, fyne.KeyT, fyne.KeyD}[i], open, func() { w.setMode(mode) })
		item.Checked = mode == v.Mode()
		menu.Items = append(menu.Items, item)
	}
	toggle := func(label string, key fyne.KeyName, enabled, on bool, action func()) {
		item := w.item(label, key, enabled, func() {
			action()
			w.setMenu()
		})
		item.Checked, menu.Items = on, append(menu.Items, item)
	}
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
	toggle("Errors", fyne.KeyM, w.now.Reference != nil, v.Errors(), w.toggleErrors)
	toggle("Stretch faint values", fyne.KeyL, open, v.Stretched(), v.ToggleStretch)
	toggle("A varying blur over the input", fyne.KeyK, open, v.Kernels(), v.ToggleKernels)
	var themes []*fyne.MenuItem
	for _, t := range [][2]string{{"As the system", ""}, {"Light", look.Light}, {"Dark", look.Dark}} {
		item := w.item(t[0], "", true, func() {
			w.prefs.Theme = t[1]
			fyne.CurrentApp().Settings().SetTheme(look.Theme(t[1]))
			w.setMenu()
		})
		item.Checked = w.prefs.Theme == t[1]
		themes = append(themes, item)
	}
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(),
		w.item("Turn", fyne.KeyRightBracket, open, v.Turn), w.item("Flip", fyne.KeyF, open, v.Flip), w.item("Reset the display", "", open, v.ResetDisplay),
		fyne.NewMenuItemSeparator(),
		w.item("Zoom in", fyne.KeyEqual, open, v.ZoomIn), w.item("Zoom out", fyne.KeyMinus, open, v.ZoomOut),
		w.item("Fit", fyne.Key0, open, v.Fit), w.item("Actual size", fyne.Key1, open, v.ActualSize),
		fyne.NewMenuItemSeparator(), submenu("Theme", true, themes),
	)
	return menu
}

// lower fits a title into a sentence. An abbreviation stays as it is.
func lower(title string) string {
	if title == strings.ToUpper(title) {
		return title
	}
	return strings.ToLower(title)
}

func (w *window) setMode(mode stage.Mode) {
	w.state.EndComparison(w.now.Source)
	w.viewer.SetMode(mode)
	if mode == stage.Difference {
		w.viewer.SetErrors(false)
	}
	w.toolbar.render(w.now)
	w.setMenu()
}

func (w *window) toggleErrors() {
	w.viewer.SetErrors(!w.viewer.Errors())
	if w.viewer.Errors() && w.viewer.Mode() == stage.Difference {
		w.viewer.SetMode(stage.SideBySide)
	}
	w.toolbar.render(w.now)
	w.setMenu()
}

func (w *window) run() { w.state.Run(w.now.Source) }

func (w *window) save() { w.state.Save(w.now.Source) }
