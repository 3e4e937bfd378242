package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/recon"
)

// command is an action whose menu item, shortcut and buttons are enabled together.
type command struct {
	item    *fyne.MenuItem
	action  func()
	buttons []*widget.Button
}

func newCommand(label string, key fyne.KeyName, action func()) *command {
	c := &command{action: action}
	c.item = fyne.NewMenuItem(label, c.invoke)
	c.item.Shortcut = &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
	return c
}

// invoke checks for itself, because Fyne fires the shortcut of a disabled item.
func (c *command) invoke() {
	if !c.item.Disabled {
		c.action()
	}
}

func (c *command) button(label string, icon fyne.Resource, importance widget.Importance) *widget.Button {
	b := &widget.Button{Text: label, Icon: icon, Importance: importance, OnTapped: c.invoke}
	c.buttons = append(c.buttons, b)
	return b
}

type commands struct {
	open, export, run, cancel        *command
	fit, actualSize, zoomIn, zoomOut *command
}

func (w *window) newCommands() *commands {
	return &commands{
		open:       newCommand("Open…", fyne.KeyO, w.unlessAsking(w.askOpen)),
		export:     newCommand("Export…", fyne.KeyE, w.unlessAsking(w.askExport)),
		run:        newCommand("Run", fyne.KeyR, w.unlessAsking(w.run)),
		cancel:     newCommand("Cancel", fyne.KeyPeriod, w.state.Cancel),
		fit:        newCommand("Fit", fyne.Key0, w.viewer.Fit),
		actualSize: newCommand("Actual Size", fyne.Key1, w.viewer.ActualSize),
		zoomIn:     newCommand("Zoom In", fyne.KeyEqual, w.viewer.ZoomIn),
		zoomOut:    newCommand("Zoom Out", fyne.KeyMinus, w.viewer.ZoomOut),
	}
}

func (w *window) newMenu() *fyne.MainMenu {
	c := w.commands
	samples := &fyne.MenuItem{Label: "Open Sample", ChildMenu: fyne.NewMenu("")}
	for _, simulator := range recon.Simulators() {
		samples.ChildMenu.Items = append(samples.ChildMenu.Items, fyne.NewMenuItem(simulator.Title, func() { w.state.OpenSample(simulator) }))
	}
	return fyne.NewMainMenu(
		fyne.NewMenu("File", c.open.item, samples, c.export.item),
		fyne.NewMenu("Image", c.run.item, c.cancel.item),
		fyne.NewMenu("View", c.zoomIn.item, c.zoomOut.item, c.fit.item, c.actualSize.item),
	)
}

func (w *window) enableCommands() {
	c, now, changed := w.commands, w.shown, false
	enable := func(enabled bool, group ...*command) {
		for _, command := range group {
			changed = changed || command.item.Disabled == enabled
			command.item.Disabled = !enabled
			for _, button := range command.buttons {
				look.SetEnabled(button, enabled)
			}
		}
	}
	enable(now.Source != nil, c.fit, c.actualSize, c.zoomIn, c.zoomOut)
	enable(w.sidebar.runnable, c.run)
	enable(now.Progress != nil || now.Opening != "", c.cancel)
	enable(now.Result != nil && !now.Exporting, c.export)
	if changed {
		w.MainMenu().Refresh()
	}
}

func (w *window) run() {
	w.Canvas().Unfocus() // a focused control would swallow Escape
	w.state.Run(w.shown.Source, w.sidebar.form.Settings())
}

// unlessAsking keeps a shortcut from acting behind a dialog.
func (w *window) unlessAsking(action func()) func() {
	return func() {
		if w.Canvas().Overlays().Top() == nil {
			action()
		}
	}
}
