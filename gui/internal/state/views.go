package state

import (
	"image"
	"slices"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

// The keys of the views that there always are.
const (
	Input  = "input"
	Result = "result" // with the settings of the moment, as far as it has come
)

func outputKey(name string) string { return "output " + name }

// View is something that a pane can show.
type View struct {
	Key, Title string
	Caption    string // of a run, its settings
	Score      string
	Stack      picture.Stack
	// Image is true for the input, a result and the reference, which share the snapshot's tone. Others have their own.
	Image bool
	Tone  picture.Tone
	// Own is the extent of a view that does not lie over the input, such as a PSF. It is empty for the others.
	Own image.Rectangle

	run    *Run
	stride int // how many of its own frames go with each of the input's
}

// newExtra returns a view with a tone of its own.
func newExtra(key, title string, p *picture.Picture, overInput bool) View {
	v := View{Key: key, Title: title, Stack: picture.Stack{p}, Tone: p.Range()}
	if !overInput {
		v.Own = p.Area.Rectangle
	}
	return v
}

// Views returns all that a pane can show.
func (now Snapshot) Views() []View {
	if now.Source == nil {
		return nil
	}
	source, input := now.Source, now.Source.Picture
	view := func(key, title string, run *Run, stack ...*picture.Picture) View {
		v := View{Key: key, Title: title, Stack: stack, Image: true, run: run}
		if run != nil {
			v.Stack = append(v.Stack, run.Picture)
		}
		v.Score = now.Scores[v.Stack[len(v.Stack)-1]]
		return v
	}

	result := view(Result, "Result", now.Current, input)
	if !now.stale() {
		result.Stack = slices.Insert(result.Stack, 1, now.Drafts...)
	} else {
		result.Stack, result.Score = append(result.Stack, now.Drafts...), ""
	}
	views := []View{view(Input, "Input", nil, input), result}
	if now.Reference != nil {
		views = append(views, view("reference", "Reference", nil, now.Reference))
	}
	views = append(views, source.extras...)
	for _, output := range source.Task.Outputs {
		views = append(views, now.extra(outputKey(output.Name), output.Title))
	}
	for _, run := range now.Runs {
		v := view(run.Key(), run.Title(), run, input)
		v.Caption = run.Caption
		views = append(views, v)
	}
	return views
}

// extra returns a view of the current run, which is blank if the run lacks it.
func (now Snapshot) extra(key, title string) View {
	if now.Current != nil {
		if i := slices.IndexFunc(now.Current.extras, func(v View) bool { return v.Key == key }); i >= 0 {
			return now.Current.extras[i]
		}
	}
	return View{Key: key, Title: title}
}

func (now Snapshot) shownOutputs() (names []string) {
	for _, output := range now.Source.Task.Outputs {
		if slices.Contains(now.Panes[:], outputKey(output.Name)) {
			names = append(names, output.Name)
		}
	}
	return names
}

// Shown returns the cells of the comparison, or else the views of the two panes.
// One that has gone gives way to the input or the result.
func (now Snapshot) Shown() (shown []View) {
	if now.Comparison != nil {
		for _, cell := range now.Comparison.Cells {
			v := View{Title: cell.Title, Stack: cell.Stack, Image: true}
			if len(cell.Stack) > 0 {
				v.Score = now.Scores[cell.Stack[0]]
			}
			shown = append(shown, v)
		}
		return shown
	}
	views := now.Views()
	for pane, key := range now.Panes {
		if i := slices.IndexFunc(views, func(v View) bool { return v.Key == key }); i >= 0 {
			shown = append(shown, views[i])
		} else if views != nil {
			shown = append(shown, views[pane])
		}
	}
	return shown
}

// Show puts a view in the left pane, 0, or the right one, 1, and starts any run that it takes.
func (s *State) Show(source *Source, pane int, key string) {
	s.updateFor(source, func() {
		s.now.Panes[pane] = key
		isOutput := slices.ContainsFunc(source.Task.Outputs, func(output recon.Entry) bool { return key == outputKey(output.Name) })
		if isOutput && s.now.stale() && s.now.Refusal == "" {
			s.rerun() // the run under way was not asked for it
		}
		s.supply()
	})
}

// supply runs the settings of the moment again if their run lacks an output that a pane shows.
func (s *State) supply() {
	if !s.now.stale() && slices.ContainsFunc(s.now.shownOutputs(), func(output string) bool { return !s.now.Current.has(output) }) {
		s.rerun()
	}
}

// Trace returns the objective of the run under way, else of the current one.
func (now Snapshot) Trace() []recon.TracePoint {
	if now.LiveTrace == nil && now.Current != nil {
		return now.Current.Trace
	}
	return now.LiveTrace
}
