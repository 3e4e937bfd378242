package window

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
)

// findingHeight has room for the usual words, so that the controls beneath stay where they are.
const findingHeight = 92

// finding says in plain words what blur is being undone, and how sure that is.
type finding struct {
	content       fyne.CanvasObject
	what, howSure *widget.Label
}

func newFinding() *finding {
	f := &finding{what: look.Paragraph(""), howSure: look.Hint("")}
	f.what.TextStyle.Bold = true
	f.content = look.Sized(0, findingHeight, look.Padded(0, -look.Inset/2, look.Column(2-2*look.Inset, f.what, f.howSure)))
	return f
}

// render returns the notes of the shown run that it has not used.
func (f *finding) render(now state.Snapshot) (notes []string) {
	run, spec := now.Fresh(), now.Source.Form(now.Settings).Spec()
	if run != nil {
		notes = run.Notes
	}
	if spec == nil {
		return notes
	}
	what, howSure, importance := spec.Caption(), "As it was given.", widget.LowImportance
	switch {
	case run == nil && now.Refusal != "":
		howSure = ""
	case run == nil && spec.Given():
	case run == nil && now.Progress != nil:
		what, howSure = "Finding the blur…", ""
	case run == nil:
		what, howSure = "No blur has been found yet", ""
	case run.Confidence != nil:
		howSure = strings.TrimSpace(run.Confidence.Summary + " " + run.Confidence.Advice)
		notes = slices.DeleteFunc(slices.Clone(notes), func(note string) bool { return strings.HasPrefix(note, run.Confidence.Summary) })
		if run.Unchanged {
			howSure += " Raise Amount to restore it all the same."
		}
		importance = widget.SuccessImportance
		if run.Confidence.Advice != "" {
			importance = widget.WarningImportance
		}
	case !spec.Given():
		howSure = ""
	}
	if len(notes) > 0 && (!spec.Given() || strings.HasPrefix(notes[0], "Found")) {
		first, rest, _ := strings.Cut(notes[0], ". ")
		what, howSure, notes = strings.TrimSuffix(first, "."), strings.TrimSpace(rest+" "+howSure), notes[1:]
	}
	look.SetText(f.what, what)
	f.howSure.Importance = importance
	look.SetText(f.howSure, howSure)
	return notes
}
