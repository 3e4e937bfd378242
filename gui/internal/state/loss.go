package state

import "time"

// longRun is the time from which having to run again is a loss.
const longRun = 10 * time.Second

// Held is a document that has been read, and opens once the user has agreed to lose a result.
type Held struct {
	Name string

	pending opened
}

// Unsaved reports whether closing would lose something: a result, the user's own settings, or an export that waits for its run.
// A sample as it opens, and a picture that was left as it is, are no loss.
func (now Snapshot) Unsaved() bool {
	run := now.Current()
	if now.Editing {
		return run != nil && !run.Unchanged || now.Exporting
	}
	return now.unexported() && now.Source.File() != "" || now.tuned() || now.Exporting && now.Progress != nil
}

func (now Snapshot) unexported() bool {
	run := now.Current()
	return run != nil && !run.Unchanged && !run.Exported
}

// tuned reports whether the user has made choices that no export holds.
func (now Snapshot) tuned() bool {
	return now.Source != nil && !now.choice().same(now.initial) && (now.stale() || now.unexported())
}

// showOrAsk shows a document, unless that would lose the user's own settings or a long run.
// A quick automatic result is easily made again, so browsing asks nothing.
func (s *State) showOrAsk(o opened) {
	now := s.now
	carried := now.Source != nil && now.choice().same(Choice{o.source.Simulated, o.settings})
	if s.first(exporting) == nil && (now.tuned() && !carried || now.unexported() && now.Current().Elapsed >= longRun) {
		s.now.Held = &Held{o.source.Name, o}
		return
	}
	s.show(o)
}

// Proceed opens a document that was held.
func (s *State) Proceed(h *Held) { s.update(func() { s.show(h.pending) }) }
