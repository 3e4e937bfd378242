package window

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/controls"
	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/stage"
	"resolvent/gui/internal/state"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const sidebarWidth = 350

// sidebar holds what was found, the task's settings, the notes on the file and its result, and the main buttons.
type sidebar struct {
	content fyne.CanvasObject
	window  *window
	scroll  *container.Scroll

	form           *form.Form
	panel          *controls.Panel
	finding        *finding
	undersampling  *undersampling
	settings       *fyne.Container
	notes, refusal *widget.Label
	run, export    *look.Button
}

func (w *window) newSidebar() *sidebar {
	s := &sidebar{window: w, settings: look.Column(5), finding: newFinding(), notes: look.Hint(""), refusal: look.Paragraph("")}
	s.notes.Importance, s.refusal.Importance = widget.MediumImportance, widget.DangerImportance
	s.run = w.hinted(look.NewButton("Run", theme.MediaPlayIcon(), w.run), "Do the whole image with these settings.", func() string {
		return cmp.Or(w.now.Refusal, "The whole image has been done with these settings.")
	})
	s.export = w.hinted(look.NewButton("Export…", theme.DocumentSaveIcon(), w.exportResult), "", func() string {
		return cmp.Or(w.now.Refusal, "An export is under way.")
	})
	s.export.Importance = widget.HighImportance
	s.scroll = container.NewVScroll(look.Row(nil, s.settings, look.Sized(2, 0))) // clear of the scroll bar
	buttons := look.Padded(4, look.Inset, container.NewGridWithRows(1, s.run, s.export))
	s.content = look.Sized(sidebarWidth, 0, look.Row(widget.NewSeparator(), look.FilledColumn(nil, s.scroll, look.Column(0, widget.NewSeparator(), s.refusal, buttons)), nil))
	return s
}

func (s *sidebar) render(before, now state.Snapshot) {
	if now.Revision != before.Revision {
		s.rebuild(now)
	}
	if now.Settings.Task != before.Settings.Task {
		s.scroll.ScrollToTop()
	}
	if now.Revision != before.Revision || now.Fresh() != before.Fresh() {
		result := &recon.Result{}
		if run := now.Fresh(); run != nil {
			result = run.Result
			s.panel.SetOutcome(result, run.Solved())
		} else if now.Revision != before.Revision || now.Refusal != "" || now.Source != before.Source {
			s.panel.SetOutcome(nil, true)
		}
		s.panel.ShowResult(result)
	}
	look.SetText(s.notes, strings.Join(slices.Concat(s.finding.render(now), now.Source.Notes), "\n"))
	look.SetVisible(s.notes, s.notes.Text != "")
	look.SetVisible(s.content, now.Comparison == nil) // which needs the room
	look.SetText(s.refusal, now.Refusal)
	look.SetVisible(s.refusal, now.Refusal != "")
	look.SetEnabled(s.run, now.Refusal == "" && !now.Finished())
	look.SetEnabled(s.export, now.Refusal == "" && !now.Exporting)
}

// rebuild shows a choice that did not come from the controls.
func (s *sidebar) rebuild(now state.Snapshot) {
	w, source, f := s.window, now.Source, now.Source.Form(now.Settings)
	if look.Holds(s.settings, w.Canvas().Focused()) {
		w.Canvas().Unfocus()
	}
	w.viewer.DropTool()
	heading := look.Column(5, s.newHeading(source))
	if source.Complex() {
		s.undersampling = w.newUndersampling(source, s.undersampling)
		heading.Objects = append(heading.Objects, widget.NewSeparator(), s.undersampling.content, widget.NewSeparator())
	}
	s.form = f
	s.panel = controls.New(f, controls.Host{
		Changed: func() { w.state.Edit(source, f.Settings()) },
		AskGrid: w.askGrid, AskLine: w.askLine, AskBox: w.askBox, Finding: s.finding.content, Heading: heading, Notes: s.notes,
	}, s.panel)
	s.settings.Objects = []fyne.CanvasObject{s.panel.Content}
	if now.Editing {
		s.export.Text, s.export.OnTapped = "Save and close", w.save
	}
	s.content.Refresh()
}

// newHeading names the task. It is a menu if the file suits more than one.
func (s *sidebar) newHeading(source *state.Source) fyne.CanvasObject {
	help := look.Hint(source.Task.Help)
	if len(source.Tasks) == 1 {
		return controls.Explained(&widget.Label{Text: source.Task.Title, TextStyle: fyne.TextStyle{Bold: true}}, help)
	}
	menu := look.NewSelect(nil, source.Task.Title, nil)
	for _, task := range source.Tasks {
		menu.Options = append(menu.Options, task.Title)
	}
	menu.OnChanged = func(title string) {
		if title != source.Task.Title {
			s.window.state.SetTask(source, source.Tasks[menu.SelectedIndex()].Name)
		}
	}
	return controls.Explained(look.Titled("Task", menu), help)
}

func (w *window) askLine(drawn func(right, down float64)) {
	w.viewer.Ask(stage.Line, "Zoom in on a streak of light, and drag from one end of it to the other. Esc cancels.", func(line stage.Shape) {
		drawn(line.To.X-line.From.X, line.To.Y-line.From.Y)
	})
}

func (w *window) brushItems() []*fyne.MenuItem {
	brush := func(label string, ink float32, instruction string) *fyne.MenuItem {
		return w.item(label, "", true, func() {
			w.viewer.Brush(ink, instruction+" Zoom in for a finer brush. Esc puts it down.", func(mask *grid.Grid) { w.sidebar.panel.SetMask(mask) })
		})
	}
	return []*fyne.MenuItem{
		brush("Sharpen here", stage.Sharpen, "Brush over what is blurred."), brush("Leave this", stage.Leave, "Brush over what is to stay as it is."),
		brush("Rub out", stage.Automatic, "Brush over what the program is to decide."), w.item("Clear", "", true, func() { w.sidebar.panel.SetMask(nil) }),
	}
}

func (w *window) askBox(drawn func(image.Rectangle)) {
	w.viewer.Ask(stage.Box, "Drag a box around the part that matters. Esc cancels.", func(box stage.Shape) { drawn(box.Box()) })
}
