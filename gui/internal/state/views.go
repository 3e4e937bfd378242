package state

import (
	"cmp"
	"image"
	"slices"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

// The keys of the views that there always are.
const (
	Input  = "input"
	Result = "result" // with the settings of the moment, as far as it has come

	reference = "reference"
)

func outputKey(name string) string { return "output " + name }

// View is something that a pane can show.
type View struct {
	Key, Title string
	Caption    string // of a run, its settings
	Status     string // of a result: how far it can be trusted
	Score      string
	Stack      picture.Stack
	// Image is true for the input, a result and the reference, which share the snapshot's tone. Others have their own.
	Image bool
	Tone  picture.Tone
	// Share, unless it is 0, is the part of that shared tone which the view spans.
	Share float32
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
	source := now.Source
	views := []View{now.Input(), now.result()}
	if now.Reference != nil {
		views = append(views, View{Key: reference, Title: "Reference", Stack: picture.Stack{now.Reference}, Image: true})
	}
	views = append(views, source.extras...)
	for _, output := range source.Task.Outputs {
		views = append(views, now.extra(outputKey(output.Name), output.Title))
	}
	for _, run := range now.Runs {
		if now.overlays(run) {
			views = append(views, now.viewOf(run))
		}
	}
	return views
}

// Input returns the view of the input.
func (now Snapshot) Input() View {
	source := now.Source
	v := View{Key: Input, Title: "Input", Stack: picture.Stack{source.Picture}, Image: true, Score: now.Scores[source.Picture]}
	if source.Depth() > 0 { // deconvolution gathers the light of many planes, and beside that the input would be dark
		v.Share = source.white / now.Tone.White
	}
	return v
}

// overlays reports whether a run is of the input's task and size, and so can be shown in its place.
func (now Snapshot) overlays(run *Run) bool {
	return now.Source.Like(run.Source) && run.Source.Picture.Area == now.Source.Picture.Area
}

// extra returns a view of the shown run, which is blank if the run lacks it.
func (now Snapshot) extra(key, title string) View {
	v := View{Key: key, Title: title}
	if run := now.Current(); run != nil && now.Source.Like(run.Source) {
		if i := slices.IndexFunc(run.extras, func(v View) bool { return v.Key == key }); i >= 0 {
			v = run.extras[i]
		}
	}
	switch {
	case len(v.Stack) == 0:
		v.Status = cmp.Or(now.whyNoResult(), "This run has none")
	case now.stale():
		v.Status = join(OutOfDate, now.whyNoResult())
	}
	return v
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
// A run that is put on the right becomes the one that is shown.
func (s *State) Show(source *Source, pane int, key string) {
	s.updateFor(source, func() {
		if i := slices.IndexFunc(s.now.Runs, func(run *Run) bool { return run.Key() == key }); i >= 0 && pane == 1 {
			s.restore(s.now.Runs[i].Choice())
			return
		}
		s.now.Panes[pane] = key
		isOutput := slices.ContainsFunc(source.Task.Outputs, func(output recon.Entry) bool { return key == outputKey(output.Name) })
		if isOutput && s.now.stale() && s.now.Refusal == "" {
			s.rerun() // the run under way was not asked for it
		}
		s.ensureOutputs()
	})
}

// ensureOutputs runs the settings of the moment again if their run lacks an output that a pane shows.
func (s *State) ensureOutputs() {
	if !s.now.stale() && slices.ContainsFunc(s.now.shownOutputs(), func(output string) bool { return !s.now.Current().has(output) }) {
		s.rerun()
	}
}

// Trace returns the objective of the run under way, else of the current one.
func (now Snapshot) Trace() []recon.TracePoint {
	if run := now.Current(); now.LiveTrace == nil && run != nil {
		return run.Trace
	}
	return now.LiveTrace
}
