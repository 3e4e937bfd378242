package state

import (
	"context"
	"fmt"
	"slices"
	"time"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

type kind int

const (
	opening  kind = iota
	loading       // a reference or a recipe
	deriving      // a source
	previewing
	running // on the whole input
	comparing
	exporting
	batching
)

// job is work in the background. Once it is abandoned, nothing that it does reaches the state.
type job struct {
	kind    kind
	failure string // begins the message of an error
	ctx     context.Context
	cancel  context.CancelFunc

	progress *Progress
	began    time.Time
	pace     pace

	wanted Choice // once the source has been derived
	by     cause

	// The rest is for a preview or a run.
	source   *Source
	settings recon.Settings
	focus    picture.Area
	pinned   bool // an export waits for it, so only Cancel abandons it
	drafts   picture.Stack
	trace    []recon.TracePoint
	result   *Run // set before ctx ends, unless the job failed or was abandoned
}

// start does work in the background, and then makes the change that it returns.
func (s *State) start(j *job, stage string, work func() (finish func(), err error)) {
	j.ctx, j.cancel = context.WithCancel(context.Background())
	j.progress, j.began = &Progress{Stage: stage}, time.Now()
	s.jobs, s.now.Problem = append(s.jobs, j), ""
	s.workers.Go(func() {
		defer j.cancel()
		finish, err := catchPanic(work)
		s.during(j, func() {
			s.jobs = slices.DeleteFunc(s.jobs, func(other *job) bool { return other == j })
			if err != nil {
				s.now.Status, s.now.Problem = "", j.failure+message(err)
				s.now.failed = s.now.failed || s.isCurrent(j)
				return
			}
			finish()
		})
	})
}

// during makes a change unless j has been abandoned.
func (s *State) during(j *job, change func()) {
	s.update(func() {
		if j.ctx.Err() == nil {
			change()
		}
	})
}

// abandon cancels the jobs that match, and reports whether there were any.
func (s *State) abandon(matches func(*job) bool) (found bool) {
	s.jobs = slices.DeleteFunc(s.jobs, func(j *job) bool {
		if !matches(j) {
			return false
		}
		j.cancel()
		found = true
		return true
	})
	return found
}

// first returns the oldest job of some kinds, or nil.
func (s *State) first(kinds ...kind) *job {
	if i := slices.IndexFunc(s.jobs, func(j *job) bool { return slices.Contains(kinds, j.kind) }); i >= 0 {
		return s.jobs[i]
	}
	return nil
}

// is matches the jobs of some kinds that no export waits for.
func is(kinds ...kind) func(*job) bool {
	return func(j *job) bool { return slices.Contains(kinds, j.kind) && !j.pinned }
}

func (j *job) advance(fraction float64, stage string) {
	j.progress = &Progress{Fraction: fraction, Stage: stage, Left: j.pace.left(time.Since(j.began), fraction)}
}

// catchPanic turns a panic into an error, so that a bug in one job does not cost the user a result.
func catchPanic[T any](work func() (T, error)) (value T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}
