package state

import (
	"errors"
	"fmt"
	"path/filepath"

	"resolvent/internal/recipe"
	"resolvent/recon"
)

// Edit takes the settings from the controls, and recomputes what is on the screen.
func (s *State) Edit(source *Source, settings recon.Settings) {
	s.updateFor(source, func() { s.decide(Choice{s.wanted().Simulation, source.Form(settings).Settings()}, byControls) })
}

// Restore brings back the choice of a run, and so the run itself, in the right pane.
func (s *State) Restore(source *Source, c Choice) { s.updateFor(source, func() { s.restore(c) }) }

func (s *State) restore(c Choice) {
	s.now.Panes[1] = Result
	s.decide(c, byCommand)
}

// SetTask treats the open document as input to one of its Tasks, with that task's first settings. The runs stay.
func (s *State) SetTask(source *Source, task string) {
	s.updateFor(source, func() { s.restore(Choice{s.wanted().Simulation, recon.Settings{Task: task}}) })
}

// LoadRecipe takes the settings from a file.
func (s *State) LoadRecipe(path string) {
	s.update(func() {
		source := s.now.Source
		s.start(&job{kind: loading, failure: "Could not load the recipe "}, "Loading the recipe", func() (func(), error) {
			settings, _, err := recipe.Load(path)
			switch {
			case err != nil:
				return nil, err
			case source == nil:
				return nil, errors.New(path + ": open a picture or a scan first")
			case !source.accepts(settings.Task):
				return nil, fmt.Errorf("%s: it is for the task %q, which does not take %s", path, settings.Task, source.Name)
			}
			return func() {
				s.restore(Choice{s.wanted().Simulation, settings})
				s.now.Status = "Loaded " + filepath.Base(path)
			}, nil
		})
	})
}
