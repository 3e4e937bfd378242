package state

import (
	"strings"

	"resolvent/internal/document"
	"resolvent/internal/remedy"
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
		o, r.answering, r.trajectories = q.pending, true, q.pending.trajectories
		o.source, err = r.read(o.path, answer.Options, o.settings.Task)
		return o, err
	})
}

// message returns that of an error, with no word of the command line.
func message(err error) string {
	if err == nil {
		return ""
	}
	if asked := document.Ambiguity(err); asked != nil {
		return strings.Replace(err.Error(), asked.Error(), "it can be read in several ways, and has to be opened by itself to choose one", 1)
	}
	return remedy.InWindow(err)
}
