package state

import (
	"slices"
	"time"

	"resolvent/gui/internal/form"
)

const maxSteps = 100

// steps are the choices that Undo and Redo go to, the next of each last.
type steps struct {
	past, future []Choice
	edited       []string // the names of the settings that the last step changed
	at           time.Time
}

// decide is choose, as a step that can be undone. A slider's drag or a typed number is one step.
func (s *State) decide(c Choice, by cause) {
	if last, h := s.wanted(), &s.steps; !c.same(last) {
		edited := slices.Concat(form.Differing(last.Simulation, c.Simulation), form.Differing(last.Settings, c.Settings))
		if by == byCommand || !slices.Equal(edited, h.edited) || time.Since(h.at) >= s.pause {
			h.past = append(h.past[max(len(h.past)+1-maxSteps, 0):], last)
		}
		h.future, h.edited, h.at = nil, edited, time.Now()
	}
	s.choose(c, by)
}

// Undo goes back by one step.
func (s *State) Undo() { s.step(&s.steps.past, &s.steps.future) }

// Redo takes back an Undo.
func (s *State) Redo() { s.step(&s.steps.future, &s.steps.past) }

func (s *State) step(from, to *[]Choice) {
	s.update(func() {
		if last := len(*from) - 1; last >= 0 {
			c := (*from)[last]
			*from, *to, s.steps.edited = (*from)[:last], append(*to, s.wanted()), nil
			s.choose(c, byCommand)
		}
	})
}
