package state

import (
	"errors"
	"fmt"
	"path/filepath"

	"resolvent/gui/internal/form"
	"resolvent/internal/recipe"
	"resolvent/recon"
)

// Edit takes the settings from the controls, and recomputes what is on the screen.
func (s *State) Edit(source *Source, settings recon.Settings) {
	s.updateFor(source, func() { s.edit(settings) })
}

func (s *State) edit(settings recon.Settings) {
	s.set(s.now.Source.Form(settings))
	s.preview()
	s.supply()
}

// Restore brings back the settings of a run, and so the run itself, in the right pane.
func (s *State) Restore(source *Source, settings recon.Settings) {
	s.updateFor(source, func() {
		s.now.Panes[1] = Result
		s.revise(settings)
	})
}

// revise is Edit for settings that the controls have yet to show.
func (s *State) revise(settings recon.Settings) {
	s.now.Revision++
	s.edit(settings)
}

func (s *State) set(f *form.Form) {
	s.now.Settings, s.now.Refusal, s.now.Problem = f.Settings(), f.Refusal(), ""
	s.stopped, s.failed = false, false
	s.endComparison()
	s.abandon(func(j *job) bool { return is(previewing, running)(j) && !s.isCurrent(j) })
}

// isCurrent reports whether j reconstructs the open document with the settings of the moment.
func (s *State) isCurrent(j *job) bool {
	return j.source != nil && j.source == s.now.Source && form.Same(j.settings, s.now.Settings)
}

// SetTask treats the open document as input to another of its Tasks.
func (s *State) SetTask(source *Source, task string) { s.retask(source, recon.Settings{Task: task}) }

func (s *State) retask(source *Source, settings recon.Settings) {
	s.load(source.Name, func(_ reader, before Snapshot) (opened, error) {
		other, err := newSource(source.Document, settings.Task)
		if err != nil {
			return opened{}, err
		}
		o := opened{source: other, settings: settings}
		if other.original, other.answers = source.original, source.answers; other.Picture.Area == source.Picture.Area {
			o.reference = before.Reference
		}
		return o, nil
	})
}

// LoadRecipe takes the settings from a file.
func (s *State) LoadRecipe(path string) {
	s.update(func() {
		source := s.now.Source
		s.start(&job{kind: loading, failure: "Could not load the recipe "}, "Loading the recipe", func() (func(), error) {
			settings, err := recipe.Load(path)
			switch {
			case err != nil:
				return nil, err
			case source == nil:
				return nil, errors.New(path + ": open a picture or a scan first")
			case !source.accepts(settings.Task):
				return nil, fmt.Errorf("%s: it is for the task %q, which does not take %s", path, settings.Task, source.Name)
			case settings.Task != source.Task.Name:
				s.retask(source, settings)
				return func() {}, nil
			}
			return func() {
				s.revise(settings)
				s.now.Status = "Loaded " + filepath.Base(path)
			}, nil
		})
	})
}
