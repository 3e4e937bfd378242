// Package gui is Resolvent's window.
package gui

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/driver"

	_ "resolvent/gui/internal/english" // for its init
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/prefs"
	"resolvent/gui/internal/state"
	"resolvent/gui/internal/window"
	"resolvent/icons"
	"resolvent/recon"
)

const withoutWindow = "the subcommands work without one: see resolvent --help"

// Run shows the window, with files open, until it is closed. With edit, Save replaces the one file and closes the window.
// It must be called from the main goroutine.
func Run(files []string, edit bool) error {
	if !hasDisplay() {
		return errors.New("there is no display for the window; " + withoutWindow)
	}
	s := state.New(recon.Run)
	defer s.Close()
	if !edit {
		s.Open(files...)
	} else if err := s.OpenToEdit(files[0]); err != nil {
		return err
	}

	// A plain go build does not read FyneApp.toml. With an ID, Fyne would write empty preferences
	// of its own at the end, and log an error on reading them back half written.
	app.SetMetadata(fyne.AppMetadata{Name: "Resolvent", Migrations: map[string]bool{"fyneDo": true}})
	a := app.NewWithID("")
	a.SetIcon(fyne.NewStaticResource("resolvent.png", icons.PNG))
	p := prefs.Load(prefs.Path())
	a.Settings().SetTheme(look.Theme(p.Theme))
	if err := show(func() fyne.Window { return window.New(a, s, p) }); err != nil {
		return err
	}
	a.Run()
	if err := p.Save(); err != nil { // the work itself went well
		fmt.Fprintln(os.Stderr, "resolvent: the window's preferences were not saved:", err)
	}
	return nil
}

func hasDisplay() bool {
	return runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != ""
}

// show reports the failures that Fyne does not: it panics if the display cannot be reached,
// and without OpenGL it would run for ever with no window.
func show(create func() fyne.Window) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("cannot open a window on the display (%v); %s", cause, withoutWindow)
		}
	}()
	w := create()
	w.Show()
	w.(driver.NativeWindow).RunNative(func(handle any) {
		if reflect.ValueOf(handle).IsZero() { // its type differs by platform
			err = errors.New("the window needs OpenGL 2.1, which this display lacks; " + withoutWindow)
		}
	})
	return err
}
