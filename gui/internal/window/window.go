// Package window is the main window. Its views send commands to the state and draw its snapshots.
package window

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/ask"
	"resolvent/gui/internal/chooser"
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/prefs"
	"resolvent/gui/internal/state"
	"resolvent/gui/internal/viewer"
)

type window struct {
	fyne.Window
	state  *state.State
	prefs  *prefs.Prefs
	now    state.Snapshot // as it is shown
	system *ask.System    // nil where the desktop has no file dialogs

	viewer  *viewer.Viewer
	toolbar *toolbar
	files   *files
	strip   *strip
	sidebar *sidebar
	banner  *banner
	status  *statusBar

	welcome, workbench fyne.CanvasObject
}

// New returns a window that follows s until it is closed, and keeps p up to date.
func New(app fyne.App, s *state.State, p *prefs.Prefs) fyne.Window {
	w := newWindow(app.NewWindow(title(state.Snapshot{})), s, p)
	closed := make(chan struct{})
	w.SetOnClosed(func() {
		p.Width, p.Height = w.Canvas().Size().Components()
		close(closed)
	})
	app.Lifecycle().SetOnStarted(func() {
		go s.Follow(closed, func() { fyne.DoAndWait(w.render) })
		go func() {
			if system := chooser.Find(); system != nil {
				fyne.Do(func() { w.system = &ask.System{Window: w.Window, Choose: system} })
			}
		}()
	})
	return w.Window
}

func newWindow(frame fyne.Window, s *state.State, p *prefs.Prefs) *window {
	w := &window{Window: frame, state: s, prefs: p, viewer: viewer.New(s)}
	w.toolbar, w.files, w.strip, w.sidebar = w.newToolbar(), w.newFiles(), w.newStrip(), w.newSidebar()
	w.banner, w.status, w.welcome = newBanner(s.Dismiss), w.newStatusBar(), w.newWelcome()
	w.viewer.OnLook = func(zoom float64, readout string) {
		w.toolbar.showZoom(zoom)
		look.SetText(w.status.readout, readout)
	}
	w.viewer.OnBox = func(r image.Rectangle) { w.sidebar.panel.FindIn(r) }
	pictures := look.FilledColumn(nil, look.Row(w.files.content, w.viewer.Content, nil), w.strip.content)
	w.workbench = look.FilledColumn(w.toolbar.content, look.Row(nil, pictures, w.sidebar.content), nil)
	w.workbench.Hide() // until it knows which of its parts to show, it would widen the window
	below := look.Column(2, look.Sized(0, 2), widget.NewSeparator(), w.status.content)
	w.SetContent(look.FilledColumn(nil, container.NewStack(w.welcome, w.workbench, w.banner.content), below))

	w.Resize(fyne.NewSize(p.Width, p.Height))
	w.SetOnDropped(w.dropped)
	w.SetCloseIntercept(w.askClose)
	w.listenToKeys()
	w.setMenu()
	w.render()
	return w
}

func (w *window) render() {
	before, now := w.now, w.state.Snapshot()
	if w.now = now; now.Saved {
		w.Close()
		return
	}
	if now.Source != nil && !now.Source.Like(before.Source) {
		if now.Source.Path != "" && !now.Editing { // that would be another program's temporary file
			w.prefs.Remember(now.Source.Path)
		}
		if look.Holds(w.welcome, w.Canvas().Focused()) {
			w.Canvas().Unfocus()
		}
		w.setMenu()
	} else if (now.Reference == nil) != (before.Reference == nil) {
		w.setMenu()
	}
	w.viewer.Render(now)
	if now.Source != nil {
		w.toolbar.render(now)
		w.files.render(before, now)
		w.strip.render(before, now)
		w.sidebar.render(before, now)
		w.toolbar.renderBrush(w.sidebar.form)
	}
	w.banner.render(now)
	w.status.render(now)
	look.SetVisible(w.welcome, now.Source == nil)
	look.SetVisible(w.workbench, now.Source != nil)
	if now.Question != before.Question && now.Question != nil {
		w.askQuestion(now.Question)
	}
	if now.Held != before.Held && now.Held != nil {
		w.askProceed(now.Held)
	}
	if now.Summary != before.Summary {
		w.showSummary(now.Summary)
	}
	if text := title(now); text != w.Title() {
		w.SetTitle(text)
	}
}

func (w *window) askClose() {
	c, now := w.Canvas(), w.state.Snapshot()
	if !now.Unsaved() && !now.Batching {
		w.Close()
		return
	}
	ask.DismissAll(c)
	discard := ask.Choice{Label: "Close anyway", Do: w.Close, Loses: true}
	switch {
	case now.Batching:
		ask.Choose(c, "Stop the list?", "Some files have yet to be done. Those that were exported stay.", discard, ask.Cancel)
	case now.Editing:
		ask.Choose(c, "Close without saving?", now.Source.Name+" would stay as it was.", discard, ask.Cancel, ask.Choice{Label: "Save", Do: w.save})
	default:
		ask.Choose(c, "Close without exporting?", "The result of "+now.Source.Name+" and its settings have not been saved.",
			discard, ask.Cancel, ask.Choice{Label: "Export…", Do: w.exportResult})
	}
}

// title lets the task bar show how a long run is doing.
func title(now state.Snapshot) string {
	var stage string
	switch {
	case now.Source == nil:
		return "Resolvent"
	case now.Progress != nil:
		stage = " (running)"
	case now.Editing:
		stage = " (editing)"
	case now.Fresh() == nil:
	case now.Fresh().Exported:
		stage = " (exported)"
	case now.Fresh().Unchanged:
		stage = " (left as it is)"
	default:
		stage = " (not exported)"
	}
	return now.Source.Name + stage + " - Resolvent"
}
