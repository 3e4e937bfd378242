package window

import (
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"

	"resolvent/gui/internal/ask"
	"resolvent/gui/internal/state"
	"resolvent/internal/document"
	"resolvent/internal/recipe"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func (w *window) dropped(_ fyne.Position, items []fyne.URI) {
	paths := make([]string, len(items))
	for i, item := range items {
		paths[i] = filepath.FromSlash(item.Path())
	}
	ask.DismissAll(w.Canvas()) // they were about the last file
	w.state.Open(paths...)
}

// browser starts where the user last was, else in the working directory.
func (w *window) browser(title, verb string, extensions ...string) ask.Browser {
	folder, _ := filepath.Abs(w.prefs.Folder) // the dialog says what is wrong with it
	return ask.Browser{Title: title, Verb: verb, Folder: folder, Extensions: extensions, System: w.system}
}

func (w *window) askOpen() {
	w.browser("Open", "Open", document.OpenExtensions()...).OpenSeveral(w.Canvas(), w.state.Open)
}

func (w *window) askFolder() {
	w.browser("Open every file of a folder", "Open", document.OpenExtensions()...).OpenFolder(w.Canvas(), func(path string) { w.state.Open(path) })
}

func (w *window) askReference() {
	source := w.now.Source
	w.browser("Load the true image, to score the results against", "Load", document.OpenExtensions()...).
		Open(w.Canvas(), func(path string) { w.state.LoadReference(source, path) })
}

func (w *window) askRecipe() {
	w.browser("Load a recipe", "Load", recipe.Extension).Open(w.Canvas(), w.state.LoadRecipe)
}

func (w *window) askGrid(p recon.Param, loaded func(name string, g *grid.Grid, values map[string]string)) {
	w.browser(p.Title+" from a file", "Load", document.OpenExtensions()...).Open(w.Canvas(), func(path string) {
		w.state.Dismiss()
		source := w.state.Snapshot().Source
		go func() {
			g, values, err := source.Layout().ReadSetting(path, p)
			if err != nil {
				w.state.Report(fmt.Errorf("%s: %w", p.Title, err))
				return
			}
			fyne.Do(func() { loaded(filepath.Base(path), g, values) })
		}()
	})
}

func (w *window) askQuestion(q *state.Question) {
	choices := make([]ask.Choice, len(q.Answers))
	for i, answer := range q.Answers {
		choices[i] = ask.Choice{Label: answer.Label, Do: func() { w.state.Answer(q, answer) }}
	}
	ask.Pick(w.Canvas(), "How is "+q.Name+" to be read?", q.Question, choices)
}

func (w *window) askProceed(h *state.Held) {
	ask.Choose(w.Canvas(), "Open without exporting?", "Opening "+h.Name+" discards the result of "+w.now.Source.Name+" and your settings for it.",
		ask.Choice{Label: "Open anyway", Do: func() { w.state.Proceed(h) }, Loses: true}, ask.Cancel, ask.Choice{Label: "Export…", Do: w.exportResult})
}
