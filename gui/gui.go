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
	"resolvent/gui/internal/state"
	"resolvent/gui/internal/window"
	"resolvent/icons"
	"resolvent/recon"
)

const withoutWindow = "the subcommands work without one: see resolvent --help"

// Run shows the window, with the first of files open, until it is closed. It must be called from the main goroutine.
func Run(files []string, _ bool) error {
	if !hasDisplay() {
		return errors.New("there is no display for the window; " + withoutWindow)
	}
	// A plain go build does not read FyneApp.toml.
	app.SetMetadata(fyne.AppMetadata{ID: "app.resolvent", Name: "Resolvent", Migrations: map[string]bool{"fyneDo": true}})
	a := app.New()
	a.SetIcon(fyne.NewStaticResource("resolvent.png", icons.PNG))
	a.Settings().SetTheme(look.Theme())

	s := state.New(recon.Run)
	defer s.Close()
	if err := show(func() fyne.Window { return window.New(a, s) }); err != nil {
		return err
	}
	s.Open(files...)
	a.Run()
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
