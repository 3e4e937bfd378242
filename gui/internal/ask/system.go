package ask

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver"

	"resolvent/gui/internal/chooser"
	"resolvent/gui/internal/look"
)

// System is the desktop's own file dialogs.
type System struct {
	Window fyne.Window
	Choose chooser.Chooser

	busy bool
}

// ask shows the system's dialog, or ours if there is none or it fails.
// The system's has no room for further controls, so those come first, and request is called after them.
func (d Browser) ask(c fyne.Canvas, options []fyne.CanvasObject, request func() chooser.Request, picked func(...string), own func()) {
	s := d.System
	if s == nil {
		own()
		return
	}
	show := func() {
		r := request()
		r.Title, r.Verb, r.Folder, r.Extensions, r.X11Window = d.Title, d.Verb, d.Folder, d.Extensions, s.x11Window()
		s.busy = true
		go func() {
			paths, err := s.Choose(r)
			fyne.Do(func() {
				s.busy = false
				if err != nil {
					own()
				} else if len(paths) > 0 {
					picked(paths...)
				}
			})
		}()
	}
	if d.Extra != nil {
		options = append(options, d.Extra)
	}
	switch {
	case s.busy:
		Show(c, d.Title, look.Paragraph("Another file dialog is still open."), Choice{Label: "Close"})
	case len(options) == 0:
		show()
	default:
		Show(c, d.Title, container.NewVBox(options...), Cancel, Choice{Label: "Choose where…", Do: show})
	}
}

func (s *System) x11Window() (handle uintptr) {
	if native, ok := s.Window.(driver.NativeWindow); ok {
		native.RunNative(func(context any) {
			if x11, ok := context.(driver.X11WindowContext); ok {
				handle = x11.WindowHandle
			}
		})
	}
	return handle
}
