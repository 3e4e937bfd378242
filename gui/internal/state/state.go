// Package state is what the window shows and does, without the window.
// Its commands return at once and work in the background, so the interface thread may call them.
package state

import (
	"context"
	"sync"
	"time"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

const progressInterval = 200 * time.Millisecond

// Engine is recon.Run, or a stand-in for it.
type Engine func(context.Context, recon.Input, recon.Settings, func(recon.Progress)) (*recon.Result, error)

// Snapshot is the state at one moment. Nothing that it refers to ever changes.
type Snapshot struct {
	Files     []File
	Source    *Source                     // nil until something is opened
	Tone      picture.Tone                // spans the input and its first result. All results share it, so that they can be compared.
	Reference *picture.Picture            // the true image, or nil
	Scores    map[*picture.Picture]string // against Reference

	Settings recon.Settings
	Revision int    // counts the changes of choice that did not come from the controls
	Refusal  string // why Settings cannot run
	initial  Choice // with which the document was opened
	stopped  bool   // the user has cancelled, so no run of the whole input starts unasked
	failed   bool   // the settings of the moment gave an error, so no run starts unasked

	CanUndo, CanRedo bool

	Runs       []*Run // oldest first
	shown      int    // the number of the run that the panel, the right pane and every export are about
	Panes      [2]string
	Comparison *Comparison

	Progress  *Progress // of the oldest job; nil when there is none
	stage     string    // of the job for the choice of the moment
	deriving  bool      // the user has made a newer choice, which waits for its source
	Drafts    picture.Stack
	LiveTrace []recon.TracePoint // of the run under way
	Exporting bool
	Batching  bool

	Status   string    // what happened last
	Problem  string    // what went wrong, until it is dismissed or the user tries again
	Summary  *Summary  // of the last batch, or export that left something out
	Question *Question // about the last file that could be read in several ways
	Held     *Held     // the last document that would have cost a result

	Editing bool // the document is another program's, and no other can be opened
	Saved   bool // the result has replaced it
}

// State is safe for concurrent use.
type State struct {
	engine  Engine
	settle  time.Duration // how long a preview waits for the next edit
	pause   time.Duration // between edits that are undone one by one
	memory  int           // bounds the runs, in bytes
	changed chan struct{}

	workers sync.WaitGroup // every goroutine, abandoned or not
	writers sync.WaitGroup // those that Close waits for

	mu      sync.Mutex
	now     Snapshot
	jobs    []*job
	visible picture.Area
	perDocument
}

// perDocument is what belongs to the open document, and is in no snapshot.
type perDocument struct {
	counted   int // runs
	steps     steps
	tones     map[string]picture.Tone // of each task's first run
	reference *picture.Picture        // that the user loaded
}

// New returns the state of an empty window.
func New(engine Engine) *State {
	return &State{engine: engine, settle: 40 * time.Millisecond, pause: time.Second, memory: 1 << 30, changed: make(chan struct{}, 1)}
}

// Snapshot returns the current state.
func (s *State) Snapshot() Snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := s.now
	now.CanUndo, now.CanRedo = len(s.steps.past) > 0, len(s.steps.future) > 0
	for _, j := range s.jobs {
		if now.Progress == nil && j.kind != exporting {
			now.Progress = j.progress
		}
		now.Exporting = now.Exporting || j.kind == exporting
		now.Batching = now.Batching || j.kind == batching
		now.deriving = now.deriving || j.kind == deriving
		if s.isCurrent(j) {
			now.Drafts, now.LiveTrace = append(now.Drafts, j.drafts...), j.trace
		}
		if s.isCurrent(j) || j.kind == deriving {
			now.stage = j.progress.Stage
		}
	}
	return now
}

// Changed signals that there is a newer snapshot. Signals merge, so a slow reader builds no backlog.
func (s *State) Changed() <-chan struct{} { return s.changed }

// Follow calls show after changes, until stop is closed. Mere progress is shown only a few times a second,
// to leave the processor to the engine, but a new source and the end of the work at once.
func (s *State) Follow(stop <-chan struct{}, show func()) {
	var last time.Time
	var due <-chan time.Time
	var source *Source
	for {
		select {
		case <-stop:
			return
		case <-due:
		case <-s.changed:
			now := s.Snapshot()
			if wait := progressInterval - time.Since(last); wait > 0 && now.Progress != nil && now.Source == source {
				due = time.After(wait)
				continue
			}
			source = now.Source
		}
		show()
		last, due = time.Now(), nil
	}
}

// Cancel abandons all work but the writing of a file. It does not wait for the work to notice.
func (s *State) Cancel() {
	s.update(func() {
		if s.dropWanted() || s.first(opening, loading, previewing, running, comparing, batching) != nil {
			s.abandon(func(j *job) bool { return j.kind != exporting })
			s.now.Status, s.now.stopped = Cancelled, true
		}
	})
}

// Close cancels all work, and waits until no file is half written.
func (s *State) Close() {
	s.Cancel()
	s.writers.Wait()
}

// Report shows err as the current problem.
func (s *State) Report(err error) { s.update(func() { s.now.Problem = message(err) }) }

// Dismiss clears the current problem.
func (s *State) Dismiss() { s.update(func() { s.now.Problem = "" }) }

// update makes a change. Unexported methods expect to be called from within it, unless they take a job.
func (s *State) update(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

// updateFor ignores a change that was meant for an earlier document or task, or for none.
func (s *State) updateFor(source *Source, change func()) {
	s.update(func() {
		if source.Like(s.now.Source) {
			change()
		}
	})
}
