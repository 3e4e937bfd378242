package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Fyne gives keys to the focused widget alone. These are its widgets, made to tell the window as well,
// so that Escape and a held key work wherever the focus is.

type relay struct{}

func (relay) KeyDown(e *fyne.KeyEvent) { keyboard().(desktop.Canvas).OnKeyDown()(e) }
func (relay) KeyUp(e *fyne.KeyEvent)   { keyboard().(desktop.Canvas).OnKeyUp()(e) }

func keyboard() fyne.Canvas { return fyne.CurrentApp().Driver().AllWindows()[0].Canvas() }

// withEnter lets Enter stand for the space bar.
func withEnter(e *fyne.KeyEvent) *fyne.KeyEvent {
	if e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter {
		return &fyne.KeyEvent{Name: fyne.KeySpace}
	}
	return e
}

// Button is Fyne's, and answers to Enter too.
type Button struct {
	widget.Button
	relay
	// OnHover, if set, is told when the pointer comes and goes, even while the button is disabled.
	OnHover func(over bool)
}

// MouseIn is part of desktop.Hoverable.
func (b *Button) MouseIn(e *desktop.MouseEvent) {
	b.Button.MouseIn(e)
	if b.OnHover != nil {
		b.OnHover(true)
	}
}

// MouseOut is part of desktop.Hoverable.
func (b *Button) MouseOut() {
	b.Button.MouseOut()
	if b.OnHover != nil {
		b.OnHover(false)
	}
}

// NewButton returns a button. Label or icon may be left out.
func NewButton(label string, icon fyne.Resource, tapped func()) *Button {
	b := &Button{Button: widget.Button{Text: label, Icon: icon, OnTapped: tapped}}
	b.ExtendBaseWidget(b)
	return b
}

// NewFlatButton returns a button without a background.
func NewFlatButton(label string, icon fyne.Resource, tapped func()) *Button {
	b := NewButton(label, icon, tapped)
	b.Importance = widget.LowImportance
	return b
}

// TypedKey is part of fyne.Focusable.
func (b *Button) TypedKey(e *fyne.KeyEvent) { b.Button.TypedKey(withEnter(e)) }

// Check is Fyne's.
type Check struct {
	widget.Check
	relay
}

// NewCheck returns a tick box.
func NewCheck(label string, checked bool, changed func(bool)) *Check {
	c := &Check{Check: widget.Check{Text: label, Checked: checked, OnChanged: changed}}
	c.ExtendBaseWidget(c)
	return c
}

// Place sets the tick without calling OnChanged.
func (c *Check) Place(checked bool) {
	if c.Checked != checked {
		c.Checked = checked
		c.Refresh()
	}
}

// Select is Fyne's.
type Select struct {
	widget.Select
	relay
}

// NewSelect returns a menu of options.
func NewSelect(options []string, selected string, changed func(string)) *Select {
	s := &Select{Select: widget.Select{Options: options, Selected: selected, OnChanged: changed, PlaceHolder: "Choose…"}}
	s.ExtendBaseWidget(s)
	return s
}

// Place shows an option without calling OnChanged.
func (s *Select) Place(option string) {
	if s.Selected != option {
		s.Selected = option
		s.Refresh()
	}
}

// Slider is Fyne's.
type Slider struct {
	widget.Slider
	relay
}

// NewSlider returns a slider from low to high.
func NewSlider(low, high, step float64, changed func(float64)) *Slider {
	s := &Slider{Slider: widget.Slider{Min: low, Max: high, Step: step, OnChanged: changed}}
	s.ExtendBaseWidget(s)
	return s
}

// Place moves the slider without calling OnChanged.
func (s *Slider) Place(value float64) {
	if s.Value != value {
		s.Value = value
		s.Refresh()
	}
}

// List is Fyne's, and answers to Enter too.
type List struct {
	widget.List
	relay
}

// NewList is like widget.NewList.
func NewList(length func() int, create func() fyne.CanvasObject, update func(int, fyne.CanvasObject)) *List {
	l := &List{List: widget.List{Length: length, CreateItem: create, UpdateItem: update, HideSeparators: true}}
	l.ExtendBaseWidget(l)
	return l
}

// TypedKey is part of fyne.Focusable.
func (l *List) TypedKey(e *fyne.KeyEvent) { l.List.TypedKey(withEnter(e)) }

// Entry is Fyne's. It keeps the letters to itself.
type Entry struct {
	widget.Entry
	// OnStep, if set, is called with -1 for the up arrow and 1 for the down arrow.
	OnStep func(by int)
}

// NewEntry returns a box with one line of text.
func NewEntry(text string) *Entry {
	e := &Entry{Entry: widget.Entry{Text: text, Wrapping: fyne.TextWrap(fyne.TextTruncateClip)}}
	e.ExtendBaseWidget(e)
	return e
}

// Place sets the text without calling OnChanged.
func (e *Entry) Place(text string) {
	changed := e.OnChanged
	e.OnChanged, e.CursorColumn = nil, len([]rune(text))
	e.SetText(text)
	e.OnChanged = changed
}

// KeyDown is part of desktop.Keyable.
func (e *Entry) KeyDown(key *fyne.KeyEvent) {
	e.Entry.KeyDown(key)
	if key.Name == fyne.KeyEscape {
		relay{}.KeyDown(key)
	}
}

// KeyUp is part of desktop.Keyable.
func (e *Entry) KeyUp(key *fyne.KeyEvent) {
	e.Entry.KeyUp(key)
	relay{}.KeyUp(key)
}

// TypedShortcut is part of fyne.Shortcutable.
func (e *Entry) TypedShortcut(shortcut fyne.Shortcut) {
	e.Entry.TypedShortcut(shortcut)
	keyboard().(fyne.Shortcutable).TypedShortcut(shortcut)
}

// TypedKey is part of fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	if by := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1}[key.Name]; by != 0 && e.OnStep != nil {
		e.OnStep(by)
		return
	}
	e.Entry.TypedKey(key)
}
