// Package state is what the window shows and does, without the window.
// Its commands return at once and work in the background, so the interface thread may call them.
package state

import (
	"context"
	"fmt"
	"sync"

	"resolvent/recon"
)

// Engine is recon.Run, or a stand-in for it.
type Engine func(context.Context, recon.Input, recon.Settings, func(recon.Progress)) (*recon.Result, error)

// Snapshot is the state at one moment. Only the pixels of a draft change after it is taken.
type Snapshot struct {
	Source   *Source   // nil until something is opened
	Result   *Result   // the last finished run on Source, or nil
	Progress *Progress // nil unless a run is under way

	Opening   string // the name of what is being opened
	Exporting bool
	Exported  bool // Result is in a file

	Status  string // what happened last
	Problem string // what went wrong, until it is dismissed or the user tries again
}

// State is safe for concurrent use.
type State struct {
	engine  Engine
	changed chan struct{}
	workers sync.WaitGroup // every goroutine, abandoned or not
	exports sync.WaitGroup

	mu           sync.Mutex
	now          Snapshot
	opening, run slot
}

// New returns the state of an empty window.
func New(engine Engine) *State {
	return &State{engine: engine, changed: make(chan struct{}, 1)}
}

// Snapshot returns the current state.
func (s *State) Snapshot() Snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.now
}

// Changed signals that there is a newer snapshot. Signals merge, so a slow reader builds no backlog.
func (s *State) Changed() <-chan struct{} { return s.changed }

// Cancel abandons the run and the opening of a file. It does not wait for either to notice.
func (s *State) Cancel() {
	s.update(func(now *Snapshot) {
		if now.Progress != nil || now.Opening != "" {
			now.Status = "Cancelled"
		}
		s.opening.stop()
		s.run.stop()
		now.Progress, now.Opening = nil, ""
	})
}

// Close cancels all work but an export, for which it waits.
func (s *State) Close() {
	s.Cancel()
	s.exports.Wait()
}

// Report shows err as the current problem.
func (s *State) Report(err error) { s.update(func(now *Snapshot) { now.Problem = err.Error() }) }

// Dismiss clears the current problem.
func (s *State) Dismiss() { s.update(func(now *Snapshot) { now.Problem = "" }) }

func (s *State) update(change func(*Snapshot)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.now)
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

// updateFor ignores the change if the request behind it has been cancelled or replaced.
func (s *State) updateFor(request context.Context, change func(*Snapshot)) {
	s.update(func(now *Snapshot) {
		if request.Err() == nil {
			change(now)
		}
	})
}

// slot holds one request at a time: a new one cancels the last.
type slot struct{ cancel context.CancelFunc }

func (s *slot) start() (request context.Context) {
	s.stop()
	request, s.cancel = context.WithCancel(context.Background())
	return request
}

func (s *slot) stop() {
	if s.cancel != nil {
		s.cancel()
	}
}

// guard turns a panic into an error, so that a bug in one job does not cost the user a result.
func guard[T any](job func() (T, error)) (value T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return job()
}
