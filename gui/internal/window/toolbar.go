package window

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/stage"
	"resolvent/gui/internal/state"
	"resolvent/gui/internal/viewer"
)

type toolbar struct {
	content                                  fyne.CanvasObject
	viewer                                   *viewer.Viewer
	open, undo, redo, brush, errors, compare *look.Button
	modes                                    map[stage.Mode]*look.Button
	whyNoBrush                               string
	zoom                                     *widget.Label
}

var modeHints = map[stage.Mode]string{
	stage.Single:     "The result alone. Hold B to see the input.",
	stage.SideBySide: "Both panes, with one zoom.",
	stage.Swipe:      "Both in one, with a divider to drag.",
	stage.Difference: "Right minus left, magnified, with zero as mid-grey.",
}

func (w *window) newToolbar() *toolbar {
	v := w.viewer
	t := &toolbar{viewer: v, modes: map[stage.Mode]*look.Button{}, zoom: &widget.Label{Alignment: fyne.TextAlignCenter}}
	button := func(label string, icon fyne.Resource, hint, disabled string, tapped func()) *look.Button {
		return w.hinted(look.NewFlatButton(label, icon, tapped), hint, func() string { return disabled })
	}
	t.open, t.compare = look.NewFlatButton("Open", theme.FolderOpenIcon(), w.askOpen), look.Dropdown("Compare", w.compareItems)
	t.brush = w.hinted(look.Dropdown("Brush", w.brushItems), "Say where to sharpen, and what to leave.", func() string { return t.whyNoBrush })
	t.undo = button("", theme.ContentUndoIcon(), "Undo the last change of settings.", "There is nothing to undo.", w.state.Undo)
	t.redo = button("", theme.ContentRedoIcon(), "Redo it.", "There is nothing to redo.", w.state.Redo)
	t.errors = button("Errors", nil, "How far each picture is from the reference, on one scale.",
		"Errors need a reference: use File > Load reference, or simulate.", w.toggleErrors)
	modes := container.NewHBox()
	for _, mode := range stage.Modes {
		t.modes[mode] = button(string(mode), nil, modeHints[mode], "", func() { w.setMode(mode) })
		modes.Add(t.modes[mode])
	}
	row := container.NewHBox(
		t.open, look.Dropdown("Export", w.exportItems), t.undo, t.redo, t.brush,
		layout.NewSpacer(), modes, widget.NewSeparator(), t.errors, t.compare, layout.NewSpacer(),
		button("", theme.ViewRefreshIcon(), "Turn the display. The exported result stays as it is.", "", v.Turn),
		button("", look.FlipIcon, "Flip the display. The exported result stays as it is.", "", v.Flip),
		look.NewFlatButton("Fit", nil, v.Fit), look.NewFlatButton("1:1", nil, v.ActualSize),
		look.NewFlatButton("", theme.ZoomOutIcon(), v.ZoomOut), look.Sized(52, 0, t.zoom), look.NewFlatButton("", theme.ZoomInIcon(), v.ZoomIn),
	)
	t.content = look.Column(0, look.Padded(2, 0, row), widget.NewSeparator())
	return t
}

func (t *toolbar) render(now state.Snapshot) {
	importance := map[bool]widget.Importance{true: widget.MediumImportance, false: widget.LowImportance}
	for mode, button := range t.modes {
		look.SetImportance(button, importance[mode == t.viewer.Mode() && now.Comparison == nil])
	}
	look.SetImportance(t.errors, importance[t.viewer.Errors() && now.Reference != nil])
	look.SetImportance(t.compare, importance[now.Comparison != nil])
	look.SetEnabled(t.errors, now.Reference != nil)
	look.SetEnabled(t.undo, now.CanUndo)
	look.SetEnabled(t.redo, now.CanRedo)
	look.SetVisible(t.compare, len(now.Source.Menus()) > 0)
	look.SetVisible(t.open, !now.Editing)
}

// renderBrush follows the mask of the sidebar's form.
func (t *toolbar) renderBrush(f *form.Form) {
	mask := f.Mask()
	look.SetVisible(t.brush, mask != nil)
	if mask != nil {
		t.whyNoBrush = f.WhyUnused(mask)
		look.SetEnabled(t.brush, t.whyNoBrush == "")
	}
}

func (t *toolbar) showZoom(zoom float64) { look.SetText(t.zoom, fmt.Sprintf("%.0f%%", 100*zoom)) }
