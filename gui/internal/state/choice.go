package state

import (
	"cmp"
	"slices"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

// Choice is all that decides a result of the open document.
type Choice struct {
	Simulation recon.Settings // as in Source.Simulated
	Settings   recon.Settings // with no Values, those that the source begins with
}

func (c Choice) same(other Choice) bool {
	return form.Same(c.Simulation, other.Simulation) && form.Same(c.Settings, other.Settings)
}

func (c Choice) isAbout(source *Source) bool {
	return c.Settings.Task == source.Task.Name && form.Same(c.Simulation, source.Simulated)
}

func (now Snapshot) choice() Choice { return Choice{now.Source.Simulated, now.Settings} }

// wanted returns the user's last choice, which may be waiting for its source.
func (s *State) wanted() Choice {
	if j := s.first(deriving); j != nil {
		return j.wanted
	}
	return s.now.choice()
}

// dropWanted gives up a choice that is waiting, and reports whether there was one.
func (s *State) dropWanted() bool {
	waiting := s.abandon(is(deriving))
	if waiting {
		s.now.Revision++
	}
	return waiting
}

// cause is where a choice came from. The controls have yet to show a command's.
type cause bool

const (
	byControls cause = false
	byCommand  cause = true
)

// choose makes c the choice of the moment, once there is a source for it.
func (s *State) choose(c Choice, by cause) {
	sources := []*Source{s.now.Source}
	for _, run := range s.now.Runs {
		sources = append(sources, run.Source)
	}
	if i := slices.IndexFunc(sources, c.isAbout); i >= 0 {
		s.abandon(is(deriving))
		s.setCurrent(sources[i], c.Settings, by)
		s.preview()
		s.ensureOutputs()
	} else if j := s.first(deriving); j != nil {
		j.wanted, j.by = c, j.by || by
	} else {
		s.derive(c, by)
	}
}

// derive makes one source at a time. Each is shown, so that the input follows a slider that keeps moving.
func (s *State) derive(c Choice, by cause) {
	s.abandon(is(previewing, running, comparing))
	j, from := &job{kind: deriving, failure: "Could not prepare ", wanted: c, by: by}, s.now.Source.origin
	s.start(j, "Preparing the input", func() (func(), error) {
		source, err := from.derive(c)
		return func() {
			switch {
			case err == nil && source.Task.Name == j.wanted.Settings.Task:
				s.setCurrent(source, j.wanted.Settings, j.by)
			case j.wanted.same(c):
				s.now.Problem = j.failure + cmp.Or(message(err), from.name+" for this task")
				if j.by == byCommand {
					s.now.Revision++ // back to what still holds
				}
				return
			}
			s.choose(j.wanted, j.by)
		}, nil
	})
}

// setCurrent is the only place where the source and the settings of the moment change.
func (s *State) setCurrent(source *Source, settings recon.Settings, by cause) {
	if !source.Like(s.now.Source) {
		s.now.Panes = [2]string{Input, Result}
	}
	if whole := source.Picture.Area; s.now.Source == nil || whole != s.now.Source.Picture.Area {
		s.visible = picture.Area{Rectangle: whole.Rectangle, Frame: source.Middle(), Frames: 1}
	}
	if settings.Values == nil && source.given.Task == source.Task.Name {
		settings = source.given
	}
	if by == byCommand {
		s.now.Revision++
	}
	f := source.Form(settings)
	s.now.Source, s.now.Reference = source, s.referenceOf(source)
	s.now.Tone = cmp.Or(s.tones[source.Task.Name], picture.Tone{White: source.white})
	s.now.Settings, s.now.Refusal, s.now.Problem = f.Settings(), f.Refusal(), ""
	s.now.stopped, s.now.failed = false, false
	s.endComparison()
	s.abandon(func(j *job) bool { return is(previewing, running)(j) && !s.isCurrent(j) })
	s.updateScores()
}

// isCurrent reports whether j reconstructs the source with the settings of the moment.
func (s *State) isCurrent(j *job) bool {
	return j.source != nil && j.source == s.now.Source && form.Same(j.settings, s.now.Settings)
}
