// Package window is the main window. Its views send commands to the state and draw its snapshots.
package window

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/picture"
	"resolvent/gui/internal/state"
	"resolvent/gui/internal/viewer"
)

// redrawInterval spaces the snapshots, to leave the processor to the engine.
const redrawInterval = 80 * time.Millisecond

type window struct {
	fyne.Window
	state  *state.State
	shown  state.Snapshot
	folder string // where the last file dialog ended

	commands *commands
	viewer   *viewer.Viewer
	sidebar  *sidebar
	banner   *banner
	status   *statusBar

	welcome, workbench fyne.CanvasObject
}

// New returns a window that follows s until it is closed.
func New(app fyne.App, s *state.State) fyne.Window {
	w := &window{Window: app.NewWindow(title(state.Snapshot{})), state: s, viewer: viewer.New()}
	w.commands = w.newCommands()
	w.sidebar, w.banner, w.status = w.newSidebar(), newBanner(s.Dismiss), w.newStatusBar()
	w.welcome = w.newWelcome()
	w.workbench = container.NewBorder(nil, nil, nil, w.sidebar.content,
		container.NewBorder(w.newToolbar(), nil, nil, nil, w.viewer.Content))

	w.SetMainMenu(w.newMenu())
	w.SetContent(container.NewBorder(w.banner.content, container.NewVBox(widget.NewSeparator(), w.status.content), nil, nil, w.welcome, w.workbench))
	w.Resize(fyne.NewSize(1240, 680))
	w.SetOnDropped(w.dropped)
	w.Canvas().SetOnTypedKey(func(key *fyne.KeyEvent) {
		if key.Name == fyne.KeyEscape {
			w.commands.cancel.invoke()
		}
	})
	w.render()

	closed := make(chan struct{})
	w.SetOnClosed(func() { close(closed) })
	app.Lifecycle().SetOnStarted(func() { go w.follow(closed) })
	return w.Window
}

// follow waits for each render, so that no more than one is ever queued.
func (w *window) follow(closed <-chan struct{}) {
	for {
		select {
		case <-closed:
			return
		case <-w.state.Changed():
			fyne.DoAndWait(w.render)
			time.Sleep(redrawInterval)
		}
	}
}

func (w *window) render() {
	before, now := w.shown, w.state.Snapshot()
	w.shown = now
	if now.Source != before.Source {
		w.viewer.SetInput(now.Source.Picture)
	}
	if now.Progress != before.Progress || now.Result != before.Result {
		w.viewer.SetResult(resultPicture(now))
	}
	w.sidebar.render(before, now)
	w.banner.render(now)
	w.status.render(now)
	w.enableCommands()
	look.SetVisible(w.welcome, now.Source == nil)
	look.SetVisible(w.workbench, now.Source != nil)
	if now.Source != before.Source {
		w.Canvas().Focus(w.sidebar.panel.Unchosen()) // only what is visible takes the focus
	}
	if text := title(now); text != w.Title() {
		w.SetTitle(text)
	}
}

func (w *window) dropped(_ fyne.Position, items []fyne.URI) {
	paths := make([]string, len(items))
	for i, item := range items {
		paths[i] = item.Path()
	}
	w.state.Open(paths...)
}

func resultPicture(now state.Snapshot) *picture.Picture {
	switch {
	case now.Progress != nil && now.Progress.Draft != nil:
		return now.Progress.Draft
	case now.Result != nil:
		return now.Result.Picture
	}
	return nil
}

// title lets the task bar show how a long run is doing.
func title(now state.Snapshot) string {
	var stage string
	switch {
	case now.Source == nil:
		return "Resolvent"
	case now.Progress != nil:
		stage = " (running)"
	case now.Exported:
		stage = " (exported)"
	case now.Result != nil:
		stage = " (finished)"
	}
	return now.Source.Name + stage + " - Resolvent"
}
