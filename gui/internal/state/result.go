package state

import (
	"resolvent/gui/internal/picture"
)

// What a pane says of the result. Until there is a first draft it gives the engine's stage instead, such as "Finding the blur".
const (
	Final      = "Final"
	Preview    = "Preview"
	InProgress = "In progress"
	OutOfDate  = "Out of date"
	Cancelled  = "Cancelled"
	Failed     = "Failed"
	Refused    = "Check the settings"
	Unchanged  = "Left as it is"
)

// result returns the view of the shown run, with what there is of the next. Where neither reaches, the input is dimmed.
func (now Snapshot) result() View {
	v, run := View{Key: Result, Title: "No result", Stack: picture.Stack{now.Source.Picture.Dimmed()}, Image: true}, now.Current()
	if !now.stale() {
		v = now.viewOf(run)
		v.Key, v.Title, v.Caption, v.Stack = Result, "Result", "", append(append(v.Stack[:1:1], now.Drafts...), run.Picture)
		if run.Unchanged {
			v.Title = "No change"
		}
		return v
	}
	if run != nil && now.overlays(run) && !run.Unchanged {
		v.Title, v.Stack = "Result", append(v.Stack, run.Picture)
	}
	v.Status = now.whyNoResult()
	if len(now.Drafts) > 0 {
		v.Title, v.Stack, v.Status = "Result", append(v.Stack, now.Drafts...), InProgress
	} else if len(v.Stack) > 1 {
		v.Status = join(OutOfDate, v.Status)
	}
	return v
}

// whyNoResult says why the choice of the moment has no run.
func (now Snapshot) whyNoResult() string {
	switch {
	case now.stage != "":
		return capitalised(now.stage)
	case now.Refusal != "":
		return Refused
	case now.failed:
		return Failed
	case now.stopped:
		return Cancelled
	}
	return ""
}

func (now Snapshot) viewOf(run *Run) View {
	v := View{Key: run.Key(), Title: run.Title(), Caption: run.Caption, Status: Final, Image: true, run: run}
	v.Stack, v.Score = picture.Stack{run.Source.Picture.Dimmed(), run.Picture}, now.Scores[run.Picture]
	switch {
	case run.Unchanged:
		v.Status = Unchanged
	case !run.Whole:
		v.Status = Preview
	}
	return v
}
