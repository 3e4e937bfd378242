package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// These leave alone what is already so, because every change costs a new layout and frame.

// SetText sets a label's text.
func SetText(label *widget.Label, text string) {
	if label.Text != text {
		setText(label, text)
	}
}

// SetLabel sets a button's text.
func SetLabel(b *Button, text string) {
	if b.Text != text {
		setText(b, text)
	}
}

func setText(w interface {
	fyne.Widget
	SetText(string)
}, text string) {
	before := w.MinSize()
	if w.SetText(text); w.MinSize() != before {
		layOutSoon()
	}
}

// SetVisible shows or hides an object.
func SetVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case object.Visible() == visible:
		return
	case visible:
		object.Show()
	default:
		object.Hide()
	}
	layOutSoon()
}

var layoutDue bool

// layOutSoon makes up for Fyne, which leaves a gap where an object was hidden, and misses one of two changes of size in a frame.
func layOutSoon() {
	if layoutDue {
		return
	}
	layoutDue = true
	fyne.Do(func() {
		layoutDue = false
		for _, w := range fyne.CurrentApp().Driver().AllWindows() {
			layOut(w.Content())
			layOut(w.Canvas().Overlays().Top())
		}
	})
}

func layOut(object fyne.CanvasObject) {
	switch o := object.(type) {
	case *widget.PopUp:
		o.Refresh()
	case *container.Scroll:
		layOut(o.Content)
	case *fyne.Container:
		if o.Hidden || o.Layout == nil {
			return
		}
		o.Layout.Layout(o.Objects, o.Size()) // moving a container repaints
		for _, child := range o.Objects {
			layOut(child)
		}
	}
}

// SetEnabled enables or disables a control, or all those in a tree of containers.
func SetEnabled(object fyne.CanvasObject, enabled bool) {
	switch control := object.(type) {
	case *fyne.Container:
		for _, child := range control.Objects {
			SetEnabled(child, enabled)
		}
	case fyne.Disableable:
		if enabled && control.Disabled() {
			control.Enable()
		} else if !enabled && !control.Disabled() {
			control.Disable()
		}
	}
}

// SetImportance sets the colour of a button.
func SetImportance(b *Button, importance widget.Importance) {
	if b.Importance != importance {
		b.Importance = importance
		b.Refresh()
	}
}
