package window

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/ask"
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
	"resolvent/internal/document"
)

const filesWidth = 180

// files lists what was opened together. It is hidden for one file.
type files struct {
	content fyne.CanvasObject
	heading *widget.Label
	list    *look.List
	apply   *look.Button
}

func (w *window) newFiles() *files {
	f := &files{heading: &widget.Label{TextStyle: fyne.TextStyle{Bold: true}}, apply: look.NewButton("Apply to all…", nil, w.askBatch)}
	w.hinted(f.apply, "Export every file of the list, with these settings.", func() string { return cmp.Or(w.now.Refusal, "The list is being done.") })
	f.list = look.NewList(func() int { return len(w.now.Files) }, func() fyne.CanvasObject {
		return look.Row(nil, &widget.Label{Truncation: fyne.TextTruncateEllipsis}, look.Sized(24, 0, widget.NewIcon(nil)))
	}, func(i int, o fyne.CanvasObject) {
		file, parts := w.now.Files[i], o.(*fyne.Container).Objects
		parts[0].(*widget.Label).SetText(filepath.Base(file.Path))
		parts[1].(*fyne.Container).Objects[1].(*widget.Icon).SetResource(statusIcon(file))
	})
	f.list.OnSelected = func(i int) {
		if path := w.now.Files[i].Path; path != w.now.Source.File() {
			w.state.Select(path)
		}
	}
	f.content = look.Sized(filesWidth, 0, look.FilledColumn(f.heading, f.list, f.apply))
	return f
}

func statusIcon(file state.File) fyne.Resource {
	switch {
	case file.Problem != "":
		return theme.NewErrorThemedResource(theme.ErrorIcon())
	case file.Done:
		return theme.NewSuccessThemedResource(theme.ConfirmIcon())
	}
	return nil
}

func (f *files) render(before, now state.Snapshot) {
	look.SetVisible(f.content, len(now.Files) > 1 && now.Comparison == nil)
	look.SetEnabled(f.apply, now.Refusal == "" && !now.Batching)
	if !slices.Equal(before.Files, now.Files) {
		f.heading.SetText(fmt.Sprintf("%d files", len(now.Files)))
		f.list.UnselectAll()
		f.list.Refresh()
	}
	if now.Progress == nil || !now.Source.Like(before.Source) || now.Batching { // else the file that was clicked may be on its way
		f.list.Select(slices.Index(state.Paths(now.Files), now.Source.File()))
	}
}

func (w *window) askBatch() {
	const own = "As each input"
	now, suffix := w.now, look.NewEntry("-result")
	format := look.NewSelect(append([]string{own}, document.ExportExtensions()...), own, nil)
	d := w.browser(fmt.Sprintf("Apply these settings to %d files, and export to", len(now.Files)), "Apply", document.ExportExtensions()...)
	d.Extra = container.NewVBox(container.NewGridWithRows(1, look.Titled("Add to names", suffix), look.Titled("Format", format)), w.newMetadataCheck())
	d.OpenFolder(w.Canvas(), func(folder string) {
		names := document.Batch{Folder: folder, Suffix: suffix.Text, Extension: strings.TrimPrefix(format.Selected, own)}
		go func() {
			plan, err := state.NewPlan(now.Files, names)
			if err != nil {
				w.state.Report(err)
				return
			}
			fyne.Do(func() { w.confirmBatch(now.Source, plan) })
		}()
	})
}

func (w *window) confirmBatch(source *state.Source, plan state.Plan) {
	start := func(replace bool) func() {
		return func() {
			plan.Replace, plan.Bare = replace, w.prefs.Bare
			w.state.ApplyToAll(source, plan)
		}
	}
	if plan.Existing == 0 {
		start(false)()
		return
	}
	ask.Choose(w.Canvas(), "Replace the earlier results?", fmt.Sprintf("The folder already has %d of the %d.", plan.Existing, len(plan.Outputs)),
		ask.Choice{Label: "Replace", Do: start(true), Loses: true}, ask.Cancel, ask.Choice{Label: "Skip them", Do: start(false)})
}

func (w *window) showSummary(s *state.Summary) {
	const charactersInLine, lineHeight, most = 64, 19, 260
	failures, notes := look.Paragraph(strings.Join(s.Failures, "\n")), look.Paragraph(strings.Join(s.Notes, "\n"))
	failures.Importance, failures.Hidden = widget.DangerImportance, len(s.Failures) == 0
	lines := len(s.Failures) + len(s.Notes) + (len(failures.Text)+len(notes.Text))/charactersInLine + 1
	content := look.Sized(0, min(lineHeight*float32(lines), most), container.NewVScroll(look.Column(0, failures, notes)))
	ask.Show(w.Canvas(), s.Title, content, ask.Choice{Label: "Close"})
}
