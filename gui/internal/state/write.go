package state

import (
	"path/filepath"
	"slices"
	"strings"

	"resolvent/internal/document"
)

// statusLength is what the status bar of a small window can hold, in characters.
const statusLength = 110

// Export writes e, after running the whole input if it needs that. It replaces any file but an input.
func (s *State) Export(source *Source, e Export, options Options) {
	s.update(func() {
		if !source.Like(s.now.Source) { // the system's dialog leaves the window free
			s.now.Problem = "Nothing was exported, as " + source.Name + " is no longer shown."
			return
		}
		if e.Main {
			s.showResult()
		}
		targets := append(Paths(s.now.Files), source.File())
		s.write(e.needs, options, func(o exportInput) (func(), error) {
			if err := document.NewTargets(targets).Claim(o.Path, ""); err != nil {
				return nil, err
			}
			notes, err := e.write(o)
			return func() {
				done := "Exported " + filepath.Base(o.Path)
				s.now.Status = strings.Join(append([]string{done + "."}, notes...), " ")
				if len(notes) > 0 && len(s.now.Status) > statusLength {
					s.now.Status, s.now.Summary = done, &Summary{Title: done, Notes: notes}
				}
				if e.Main {
					s.markExported(o.run)
				}
			}, err
		})
	})
}

// Save replaces the input with the result, after running it if need be.
func (s *State) Save(source *Source) {
	s.updateFor(source, func() {
		s.showResult()
		s.write((*State).whole, Options{}, func(o exportInput) (func(), error) {
			_, err := source.Replace(o.run.Image)
			return func() { s.now.Saved = true }, err
		})
	})
}

// showResult sees to it that what is about to be written is on the screen.
func (s *State) showResult() {
	s.endComparison()
	s.now.Panes[1] = Result
}

// write does work on the state as it is now, whatever the user goes on to do.
func (s *State) write(needs func(*State) (*Run, *job), options Options, work func(exportInput) (func(), error)) {
	s.dropWanted()
	o := exportInput{Options: options, now: s.now, visible: s.visible}
	if s.now.Refusal != "" {
		s.now.Problem = "Could not export. " + s.now.Refusal
		return
	}
	var awaited *job
	if o.run, awaited = needs(s); awaited != nil {
		awaited.pinned, s.now.stopped = true, false
	} else if o.run != nil {
		s.now.shown = o.run.Number
	}
	s.writers.Add(1)
	s.start(&job{kind: exporting, failure: "Could not export "}, "", func() (func(), error) {
		defer s.writers.Done()
		if awaited != nil {
			<-awaited.ctx.Done()
			if o.run = awaited.result; o.run == nil {
				return func() { s.now.Status = "Nothing was exported, as the run did not finish." }, nil
			}
		}
		if o.run != nil {
			o.now.Runs = slices.DeleteFunc(slices.Clone(o.now.Runs), func(run *Run) bool { return run.Number == o.run.Number })
			o.now.Runs, o.now.shown = append(o.now.Runs, o.run), o.run.Number
		}
		return work(o)
	})
}

// onScreen is like whole, but content with a comparison, or a preview of what is visible.
func (s *State) onScreen() (*Run, *job) {
	if run := s.find(s.visible); run != nil || s.now.Comparison != nil {
		return run, nil
	}
	return s.whole()
}

// traced is like whole, but content with a preview that has a trace.
func (s *State) traced() (*Run, *job) {
	if run := s.now.Fresh(); run != nil && run.Settings.Trace {
		return run, nil
	}
	return s.whole()
}

// complete is like whole, for a run with all of an output.
func (s *State) complete(output string) (*Run, *job) {
	if run := s.now.Fresh(); run != nil && run.has(output) {
		// An output of another shape, such as a PSF, belongs to a whole frame.
		if run.Whole || !run.matchesImage(output) && s.now.Source.Picture.Area.Frames == 1 {
			return run, nil
		}
	}
	return nil, s.rerun(output)
}

// rerun starts afresh on the whole input, for some outputs and those in the panes.
func (s *State) rerun(outputs ...string) *job {
	s.abandon(is(previewing, running))
	return s.launch(running, s.visible, outputs...)
}
