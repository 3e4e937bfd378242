package window

import (
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/ask"
	"resolvent/gui/internal/look"
)

// peekKey stands for "before".
const peekKey = fyne.KeyB

func (w *window) listenToKeys() {
	c := w.Canvas()
	if keys, ok := c.(desktop.Canvas); ok {
		keys.SetOnKeyDown(w.keyDown)
		keys.SetOnKeyUp(w.keyUp)
	}
	c.SetOnTypedKey(w.typedKey)
	for key, action := range map[fyne.KeyName]func(){fyne.KeyS: w.exportResult, fyne.KeyW: w.askClose} { // second keys of menu items
		item := w.item("", key, true, action)
		c.AddShortcut(item.Shortcut, func(fyne.Shortcut) { item.Action() })
	}
	redo := w.item("", "", true, w.state.Redo)
	c.AddShortcut(&desktop.CustomShortcut{KeyName: fyne.KeyZ, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}, func(fyne.Shortcut) { redo.Action() })
}

// keyDown is told of keys wherever the focus is.
func (w *window) keyDown(key *fyne.KeyEvent) {
	switch driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); {
	case key.Name == fyne.KeyEscape:
		w.escape()
	case w.Canvas().Overlays().Top() != nil || ok && driver.CurrentKeyModifiers() != 0:
	case key.Name == peekKey:
		w.viewer.Peek(true)
	}
}

func (w *window) keyUp(key *fyne.KeyEvent) {
	switch key.Name {
	case peekKey:
		w.viewer.Peek(false)
	case fyne.KeyTab:
		look.Reveal(w.sidebar.scroll, w.Canvas().Focused())
		look.Reveal(w.strip.scroll, w.Canvas().Focused())
	}
}

// escape ends the first there is of: a dialog, a tool, a problem, a job, a comparison, the focus.
func (w *window) escape() {
	switch c := w.Canvas(); {
	case ask.Dismiss(c), w.viewer.DropTool():
	case w.now.Problem != "":
		w.state.Dismiss()
	case w.now.Progress != nil:
		w.state.Cancel()
	case w.now.Comparison != nil:
		w.state.EndComparison(w.now.Source)
	default:
		c.Unfocus()
	}
}

// typedKey is told of keys, and their repeats, while no control has the focus.
func (w *window) typedKey(key *fyne.KeyEvent) {
	if w.Canvas().Overlays().Top() != nil || w.now.Source == nil {
		return
	}
	switch v := w.viewer; key.Name {
	case fyne.KeyLeft:
		v.Pan(-1, 0)
	case fyne.KeyRight:
		v.Pan(1, 0)
	case fyne.KeyUp:
		v.Pan(0, -1)
	case fyne.KeyDown:
		v.Pan(0, 1)
	case fyne.KeyPageUp:
		v.Page(-1)
	case fyne.KeyPageDown:
		v.Page(1)
	case fyne.KeyComma:
		v.MoveDivider(-1)
	case fyne.KeyPeriod:
		v.MoveDivider(1)
	}
}

// unlisted is what the menus cannot show.
var unlisted = [][2]string{
	{"Hold B", "See the input"},
	{"Drag, arrows", "Pan, when zoomed in"},
	{"Drag on a photograph", "Find the blur in a box. Hold Shift when zoomed in."},
	{"Drag on a scan", "Set the window and the level. Hold Shift when zoomed in."},
	{"Wheel", "Zoom about the pointer"},
	{"Double click", "Switch between 100% and the whole image"},
	{"Page Up, Page Down", "Go through slices or frames"},
	{"Comma, full stop", "Move the swipe's divider"},
	{"Ctrl+S", "Export the result"},
	{"Alt", "Open the menus"},
	{"Tab, Space", "Go to the next control, and use it"},
	{"Esc", "Cancel, close, or give the arrows back to the picture"},
}

func (w *window) showKeys() {
	table := container.New(layout.NewFormLayout())
	for _, line := range unlisted {
		if runtime.GOOS == "darwin" {
			line[0] = strings.Replace(line[0], "Ctrl", "Cmd", 1)
		}
		table.Add(look.Padded(-4, 0, &widget.Label{Text: line[0], TextStyle: fyne.TextStyle{Bold: true}}))
		table.Add(look.Padded(-4, 0, widget.NewLabel(line[1])))
	}
	ask.Show(w.Canvas(), "Keys and mouse", table, ask.Choice{Label: "Close"})
}
