package state

import (
	"errors"
	"slices"

	"resolvent/gui/internal/form"
	imageio "resolvent/io"
)

// Question is a file that opens once the user has said how to read it.
type Question struct {
	*imageio.AmbiguousError
	Name string

	pending opened
}

// Answer opens the file that q is about. That may raise another question.
func (s *State) Answer(q *Question, answer imageio.Answer) {
	s.load(q.Name, func(r reader, _ Snapshot) (o opened, err error) {
		o = q.pending
		o.source, err = r.read(o.path, answer.Options, o.settings.Task)
		return o, err
	})
}

func ambiguity(err error) *imageio.AmbiguousError {
	asked, _ := errors.AsType[*imageio.AmbiguousError](err)
	return asked
}

// Held is a document that has been read, and opens once the user has agreed to lose a result.
type Held struct {
	Name string

	pending opened
}

// offer shows a document, unless that would lose settings that the user made for a result that was not exported.
// An automatic result is only a drop away, so browsing asks nothing.
func (s *State) offer(o opened) {
	tuned := s.now.Current != nil && !s.now.Current.Exported && !form.Same(s.now.Settings, s.initial)
	if tuned && !slices.ContainsFunc(s.jobs, is(exporting)) && o.source.Input.Data != s.now.Source.Input.Data && !s.keeps(o) {
		s.now.Held = &Held{o.source.Name, o}
		return
	}
	s.show(o)
}

// keeps reports whether o would be run with the settings of the moment.
func (s *State) keeps(o opened) bool {
	return o.source.Task.Name == s.now.Settings.Task && form.Same(o.settings, s.now.Settings)
}

// Proceed opens a document that was held.
func (s *State) Proceed(h *Held) { s.update(func() { s.show(h.pending) }) }
