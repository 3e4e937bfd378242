package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// These leave alone what is already so, because every change costs a new layout and frame.

// SetText sets a label's text.
func SetText(label *widget.Label, text string) {
	if label.Text != text {
		label.SetText(text)
	}
}

// SetVisible shows or hides an object.
func SetVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case object.Visible() == visible:
	case visible:
		object.Show()
		object.Refresh() // a container does not repaint when it is shown
	default:
		object.Hide()
	}
}

// SetEnabled enables or disables a control.
func SetEnabled(control fyne.Disableable, enabled bool) {
	switch {
	case control.Disabled() != enabled:
	case enabled:
		control.Enable()
	default:
		control.Disable()
	}
}

// SetImportance sets the colour of a button.
func SetImportance(b *Button, importance widget.Importance) {
	if b.Importance != importance {
		b.Importance = importance
		b.Refresh()
	}
}
