package state

import (
	"path/filepath"
	"strings"

	"resolvent/internal/document"
)

// Export writes e, after running the whole input if it needs that. It replaces any file but an input.
func (s *State) Export(source *Source, e Export, options Options) {
	s.updateFor(source, func() {
		targets := append(Paths(s.now.Files), source.File())
		s.write(e.needs, options, func(o order) (func(), error) {
			if err := document.NewTargets(targets).Claim(o.Path, ""); err != nil {
				return nil, err
			}
			notes, err := e.write(o)
			return func() {
				s.now.Status = strings.Join(append([]string{"Exported " + filepath.Base(o.Path) + "."}, notes...), " ")
				if e.Main {
					s.markExported(o.now.Current)
				}
			}, err
		})
	})
}

// Save replaces the input with the result, after running it if need be.
func (s *State) Save(source *Source) {
	s.updateFor(source, func() {
		s.write((*State).whole, Options{}, func(o order) (func(), error) {
			_, err := source.Replace(o.now.Current.Image)
			return func() { s.now.Saved = true }, err
		})
	})
}

// write does work on the state as it is now, whatever the user goes on to do.
func (s *State) write(needs func(*State) (*Run, *job), options Options, work func(order) (func(), error)) {
	o := order{Options: options, now: s.now, visible: s.visible}
	if s.now.Refusal != "" {
		s.now.Problem = "Could not export. " + s.now.Refusal
		return
	}
	var awaited *job
	if o.now.Current, awaited = needs(s); awaited != nil {
		awaited.pinned = true
	}
	s.writers.Add(1)
	s.start(&job{kind: exporting, failure: "Could not export "}, "", func() (func(), error) {
		defer s.writers.Done()
		if awaited != nil {
			<-awaited.request.Done()
			if o.now.Current = awaited.result; o.now.Current == nil {
				return func() { s.now.Status = "Nothing was exported, as the run did not finish." }, nil
			}
		}
		return work(o)
	})
}

// shown is like whole, but content with a preview or a comparison.
func (s *State) shown() (*Run, *job) {
	if s.now.Comparison != nil || !s.now.stale() {
		return s.now.Current, nil
	}
	return s.whole()
}

// traced is like whole, but content with a preview that has a trace.
func (s *State) traced() (*Run, *job) {
	if !s.now.stale() && s.now.Current.Settings.Trace {
		return s.now.Current, nil
	}
	return s.whole()
}

// complete is like whole, for a run with all of an output.
func (s *State) complete(output string) (*Run, *job) {
	if run := s.now.Current; !s.now.stale() && run.has(output) {
		// An output of another shape, such as a PSF, belongs to a whole frame.
		if run.Whole || !run.alongside(output) && s.now.Source.Picture.Area.Frames == 1 {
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
