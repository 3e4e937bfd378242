package window

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/stage"
	"resolvent/gui/internal/state"
	"resolvent/gui/internal/viewer"
)

type toolbar struct {
	content       fyne.CanvasObject
	viewer        *viewer.Viewer
	open, compare *look.Button
	modes         map[stage.Mode]*look.Button
	zoom          *widget.Label
	filler        fyne.CanvasObject // keeps the buttons in place while the sidebar is away
}

func (w *window) newToolbar() *toolbar {
	v := w.viewer
	t := &toolbar{viewer: v, modes: map[stage.Mode]*look.Button{}, zoom: &widget.Label{Alignment: fyne.TextAlignCenter}}
	t.open, t.compare = look.NewFlatButton("Open", theme.FolderOpenIcon(), w.askOpen), look.Dropdown("Compare", w.compareItems)
	t.filler = look.Sized(sidebarWidth, 0)
	t.filler.Hide()
	modes := container.NewHBox()
	for _, mode := range stage.Modes {
		t.modes[mode] = look.NewFlatButton(string(mode), nil, func() { w.setMode(mode) })
		modes.Add(t.modes[mode])
	}
	row := container.NewHBox(
		t.open, look.Dropdown("Export", w.exportItems),
		layout.NewSpacer(), modes, t.compare, layout.NewSpacer(),
		look.NewFlatButton("Fit", nil, v.Fit), look.NewFlatButton("1:1", nil, v.ActualSize),
		look.NewFlatButton("", theme.ZoomOutIcon(), v.ZoomOut), look.Sized(52, 0, t.zoom), look.NewFlatButton("", theme.ZoomInIcon(), v.ZoomIn),
	)
	t.content = look.Column(3, look.Row(nil, row, t.filler), widget.NewSeparator(), look.Sized(0, 0))
	return t
}

func (t *toolbar) render(now state.Snapshot) {
	importance := map[bool]widget.Importance{true: widget.MediumImportance, false: widget.LowImportance}
	for mode, button := range t.modes {
		look.SetImportance(button, importance[mode == t.viewer.Mode() && now.Comparison == nil])
	}
	look.SetImportance(t.compare, importance[now.Comparison != nil])
	look.SetVisible(t.compare, len(now.Source.Menus()) > 0)
	look.SetVisible(t.filler, now.Comparison != nil)
	look.SetVisible(t.open, !now.Editing)
}

func (t *toolbar) showZoom(zoom float64) { look.SetText(t.zoom, fmt.Sprintf("%.0f%%", 100*zoom)) }
