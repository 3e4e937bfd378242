package window

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/controls"
	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
	"resolvent/recon"
)

const sidebarWidth = 340

// sidebar holds the task's settings, the notes on the file and its result, and the Run button.
type sidebar struct {
	content  fyne.CanvasObject
	form     *form.Form
	runnable bool

	host                    controls.Host
	panel                   *controls.Panel
	settings                *fyne.Container
	heading, notes, refusal *widget.Label
}

func (w *window) newSidebar() *sidebar {
	s := &sidebar{
		settings: container.NewStack(),
		heading:  &widget.Label{TextStyle: fyne.TextStyle{Bold: true}},
		notes:    look.Hint(""),
		refusal:  &widget.Label{Wrapping: fyne.TextWrapWord, Importance: widget.WarningImportance},
	}
	s.host = controls.Host{AskGrid: w.askGrid, Changed: func() {
		s.check()
		w.enableCommands()
	}}
	run := w.commands.run.button("Run", theme.MediaPlayIcon(), widget.HighImportance)
	clearOfScrollBar := layout.NewCustomPaddedLayout(0, 0, 0, 2*theme.Padding())
	body := container.NewVScroll(container.New(clearOfScrollBar, container.NewVBox(s.settings, s.notes)))
	s.content = look.Wide(sidebarWidth, container.NewBorder(s.heading, container.NewVBox(s.refusal, run), nil, nil, body))
	return s
}

func (s *sidebar) render(before, now state.Snapshot) {
	if now.Source == before.Source && now.Result == before.Result {
		return
	}
	if now.Source != before.Source && !sharesSettings(before.Source, now.Source) {
		s.reset(now.Source)
	}
	notes := now.Source.Notes
	var result *recon.Result
	if now.Result != nil {
		result, notes = now.Result.Result, slices.Concat(notes, now.Result.Notes)
	}
	s.panel.ShowResult(result)
	s.notes.SetText(strings.Join(notes, "\n"))
}

// sharesSettings is true for two files of one task, since the next photograph often has the blur of the last.
func sharesSettings(a, b *state.Source) bool {
	return a != nil && a.Task == b.Task && a.Preset == nil && b.Preset == nil
}

func (s *sidebar) reset(source *state.Source) {
	var preset recon.Settings
	if source.Preset != nil {
		preset = *source.Preset
	}
	tasks := recon.Tasks()
	task := tasks[slices.IndexFunc(tasks, func(task recon.Entry) bool { return task.Name == source.Task })]
	s.form = form.New(task, preset)
	s.panel = controls.New(s.form, s.host)
	s.heading.SetText(task.Title)
	s.settings.Objects = []fyne.CanvasObject{s.panel.Content}
	s.check()
	s.content.Refresh()
}

// check says why the settings cannot run, under the label that the user sees.
func (s *sidebar) check() {
	err := recon.Check(s.form.Settings())
	s.runnable = err == nil
	if field := s.form.Unchosen(); field != nil {
		look.SetText(s.refusal, field.Title+": choose one above, then run.")
	} else if refused, ok := errors.AsType[*recon.SettingError](err); ok {
		look.SetText(s.refusal, s.form.Title(refused.Name)+": "+refused.Reason)
	}
	look.SetVisible(s.refusal, !s.runnable)
}
