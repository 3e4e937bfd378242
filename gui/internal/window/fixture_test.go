package window

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	_ "resolvent/gui/internal/english" // for its init
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/prefs"
	"resolvent/gui/internal/state"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// The test driver runs fyne.Do at once, on any goroutine. These queue it for the test's own, as the real driver does.
type (
	queuedApp struct {
		fyne.App
		driver queuedDriver
	}
	queuedDriver struct {
		fyne.Driver
		queue chan func()
	}
)

func (a queuedApp) Driver() fyne.Driver                  { return a.driver }
func (d queuedDriver) DoFromGoroutine(do func(), _ bool) { d.queue <- do }

var queue = make(chan func(), 1<<16)

func TestMain(m *testing.M) {
	app := test.NewApp()
	app.Settings().SetTheme(look.Theme(look.Dark))
	fyne.SetCurrentApp(queuedApp{app, queuedDriver{app.Driver(), queue}})
	m.Run()
}

// user works the window, whose engine gives a flat picture at the level of the Amount.
type user struct {
	*window
	t      *testing.T
	folder string
}

func flatResult(_ context.Context, in recon.Input, s recon.Settings, _ func(recon.Progress)) (*recon.Result, error) {
	level, err := strconv.ParseFloat(s.Values["amount"], 32)
	if err != nil {
		level = 0.8
	}
	result := &recon.Result{
		Image: flat(in.Data.Rows, float32(level)), Trace: []recon.TracePoint{{Objective: 1}}, Notes: []string{"Found a defocus."},
		Confidence: &recon.Confidence{Summary: "Fairly sure.", Advice: "Try a region."},
	}
	result.Image.Frames, result.Image.Re = in.Data.Frames, slices.Repeat(result.Image.Re, in.Data.Frames)
	return result, nil
}

func flat(side int, level float32) *grid.Grid {
	return &grid.Grid{Frames: 1, Channels: 1, Rows: side, Cols: side, Re: slices.Repeat([]float32{level}, side*side)}
}

// drop opens a file in a new window.
func drop(t *testing.T, name string, file *imageio.File) *user {
	u, s := &user{t: t, folder: t.TempDir()}, state.New(flatResult)
	u.window = newWindow(fyne.CurrentApp().NewWindow(""), s, &prefs.Prefs{Width: 1280, Height: 720})
	t.Cleanup(func() {
		s.Close()
		u.Close()
	})
	path := filepath.Join(u.folder, name)
	if _, err := imageio.Write(path, file); err != nil {
		t.Fatal(err)
	}
	s.Open(path)
	return u
}

// newUser is drop, and waits for the result.
func newUser(t *testing.T, name string, file *imageio.File) *user {
	u := drop(t, name, file)
	u.finish()
	return u
}

func newPhotographer(t *testing.T) *user {
	return newUser(t, "photograph.png", &imageio.File{Grid: flat(128, 0), Depth: 16})
}

func (u *user) await(what string, condition func() bool) {
	u.t.Helper()
	for deadline := time.After(time.Minute); ; {
		for u.render(); len(queue) > 0; {
			(<-queue)()
		}
		if condition() {
			return
		}
		select {
		case do := <-queue:
			do()
		case <-u.state.Changed():
		case <-deadline:
			u.t.Fatalf("waited in vain for %s, with %q on the screen", what, u.texts())
		}
	}
}

func (u *user) finish() {
	u.t.Helper()
	u.await("the result", func() bool { return u.now.Source != nil && u.now.Finished() && !u.now.Exporting })
}

// objects returns all that is visible, in the topmost dialog if there is one.
func (u *user) objects() (all []fyne.CanvasObject) {
	var visit func(fyne.CanvasObject)
	visit = func(o fyne.CanvasObject) {
		if !o.Visible() {
			return
		}
		all = append(all, o)
		switch o := o.(type) {
		case *fyne.Container:
			for _, child := range o.Objects {
				visit(child)
			}
		case *container.Scroll:
			visit(o.Content)
		case *container.ThemeOverride:
			visit(o.Content)
		case *widget.PopUp:
			visit(o.Content)
		}
	}
	if top := u.Canvas().Overlays().Top(); top != nil {
		visit(top)
	} else {
		visit(u.Content())
	}
	return all
}

func textOf(o fyne.CanvasObject) string {
	switch o := o.(type) {
	case *widget.Label:
		return o.Text
	case *look.Button:
		return o.Text
	case *look.Check:
		return o.Text
	}
	return ""
}

func (u *user) texts() (texts []string) {
	for _, o := range u.objects() {
		if text := textOf(o); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

func (u *user) see(texts ...string) {
	u.t.Helper()
	for _, text := range texts {
		u.await(text, func() bool {
			return slices.ContainsFunc(u.texts(), func(shown string) bool { return strings.Contains(shown, text) })
		})
	}
}

// next returns the first control of a type that has a text, or follows it.
func next[T fyne.CanvasObject](u *user, text string) (control T) {
	u.t.Helper()
	found := false
	for _, o := range u.objects() {
		found = found || textOf(o) == text
		if control, ok := o.(T); ok && found {
			return control
		}
	}
	u.t.Fatalf("there is no %T at %q among %q", control, text, u.texts())
	return control
}

func (u *user) press(label string) {
	u.t.Helper()
	test.Tap(next[*look.Button](u, label))
}

// level returns what the right pane shows on the screen, from 0 to 255.
func (u *user) level() int {
	u.await("the layout", func() bool { return true })
	_, green, _, _ := u.Canvas().Capture().At(700, 300).RGBA()
	return int(green >> 8)
}

func (u *user) expectFile(name string, level float32) {
	u.t.Helper()
	u.await("the export", func() bool { return strings.HasPrefix(u.now.Status, "Exported "+name) })
	file, err := imageio.Read(filepath.Join(u.folder, name), imageio.Options{})
	if err != nil || max(file.Grid.Re[0]-level, level-file.Grid.Re[0]) > 0.005 {
		u.t.Errorf("%s does not have the level %g: %v", name, level, err)
	}
}
