package state

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"resolvent/internal/document"
	"resolvent/recon"
)

// Plan says where the results of a batch go.
type Plan struct {
	Inputs, Outputs []string
	Existing        int  // how many of the outputs are there already
	Replace         bool // those are replaced, and not skipped
	document.ExportOptions
}

// Summary is how a batch or an export went.
type Summary struct {
	Title string
	document.Tally
	Notes, Failures []string
}

func describeTally(t document.Tally, folder string) string {
	text := fmt.Sprintf("Exported %d of %d files to %s.", t.Done, t.Done+t.Skipped+t.Failed, folder)
	if t.Skipped > 0 {
		text += fmt.Sprintf(" Skipped %d whose result was there.", t.Skipped)
	}
	return text
}

// NewPlan looks at the disk, so it is not for the interface thread.
func NewPlan(files []File, names document.Batch) (plan Plan, err error) {
	plan.Inputs = Paths(files)
	plan.Outputs, err = names.Plan(plan.Inputs)
	for _, output := range plan.Outputs {
		if document.Written(output) {
			plan.Existing++
		}
	}
	return plan, err
}

// ApplyToAll runs and exports each file with the settings of the moment. One that fails does not stop the rest.
func (s *State) ApplyToAll(source *Source, plan Plan) {
	s.updateFor(source, func() {
		s.abandon(is(previewing, running, comparing, batching))
		j, settings := &job{kind: batching, failure: "Could not finish the list. "}, s.now.Settings
		s.start(j, "Starting", func() (func(), error) {
			summary, folder := &Summary{Title: "The list is done"}, filepath.Dir(plan.Outputs[0])
			if err := os.MkdirAll(folder, 0o777); err != nil {
				return nil, err
			}
			skip := make([]bool, len(plan.Inputs))
			for i, output := range plan.Outputs {
				skip[i] = !plan.Replace && document.Written(output)
			}
			var err error
			summary.Tally, err = document.Process(j.ctx, skip, func(i int) error {
				notes, err := catchPanic(func() ([]string, error) { return s.apply(j, plan, i, source, settings) })
				if len(notes) > 0 {
					summary.Notes = append(summary.Notes, filepath.Base(plan.Inputs[i])+": "+strings.Join(notes, " "))
				}
				return err
			}, func(i int, o document.Outcome) {
				if o.Err != nil {
					summary.Failures = append(summary.Failures, message(o.Err))
				}
				if !o.Skipped {
					s.during(j, func() {
						s.record(File{Path: plan.Inputs[i], Done: o.Err == nil, Problem: message(o.Err)}, Choice{Settings: settings})
					})
				}
			})
			summary.Notes = slices.Insert(summary.Notes, 0, describeTally(summary.Tally, folder))
			return func() {
				s.now.Summary, s.now.Status = summary, fmt.Sprintf("Exported %d of %d files", summary.Done, len(plan.Inputs))
				s.preview()
			}, err
		})
	})
}

func (s *State) apply(j *job, plan Plan, i int, source *Source, settings recon.Settings) ([]string, error) {
	doc, err := reader{ctx: j.ctx, trajectories: source.origin.trajectories}.openLike(plan.Inputs[i], source.origin.answers)
	if err != nil {
		return nil, err
	}
	if doc.Task != settings.Task {
		if _, err := recon.View(doc.Input, settings.Task); err != nil {
			return nil, fmt.Errorf("%s: these settings are for %s, which does not take it", doc.Path, source.Task.Title)
		}
	}
	stage := fmt.Sprintf("File %d of %d, %s", i+1, len(plan.Inputs), doc.Name)
	result, err := s.engine(j.ctx, doc.Input, source.settingsFor(settings, doc), func(p recon.Progress) {
		s.during(j, func() { j.advance((float64(i)+p.Fraction)/float64(len(plan.Inputs)), stage) })
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %s", doc.Path, source.Form(settings).Explain(err))
	}
	err = context.Canceled
	s.during(j, func() { // so Close either prevents the writing or waits for it
		s.writers.Add(1)
		err = nil
	})
	if err != nil {
		return nil, err
	}
	defer s.writers.Done()
	notes, err := doc.After(result).With(plan.ExportOptions).Export(plan.Outputs[i], result.Image)
	if c := result.Confidence; c != nil && c.Advice != "" { // nobody has looked at this result
		notes = append(notes, c.Summary)
	}
	return notes, err
}

func (s *State) record(outcome File, c Choice) {
	if i := slices.IndexFunc(s.now.Files, func(file File) bool { return file.Path == outcome.Path }); i >= 0 {
		s.now.Files = slices.Clone(s.now.Files)
		s.now.Files[i] = outcome
	}
	if run := s.now.Current(); outcome.Done && outcome.Path == s.now.Source.File() && run != nil && c.same(run.Choice()) {
		s.markExported(run)
	}
}
