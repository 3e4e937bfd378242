package state

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"
	"unicode"
	"unicode/utf8"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

type kind int

const (
	opening kind = iota
	loading      // a reference or a recipe
	previewing
	running // on the whole input
	comparing
	exporting
	batching
)

// Progress is how far a job has come.
type Progress struct {
	Fraction float64
	Stage    string
	Left     time.Duration // 0 while it is too early to say
}

func (p *Progress) String() string {
	first, size := utf8.DecodeRuneInString(p.Stage)
	text := string(unicode.ToUpper(first)) + p.Stage[size:]
	switch {
	case p.Stage == "":
		return "Working…"
	case p.Left == 0:
		return text + "…"
	case p.Left < 100*time.Second:
		return fmt.Sprintf("%s · %.0f s left", text, math.Ceil(p.Left.Seconds()))
	}
	return fmt.Sprintf("%s · %.0f min left", text, p.Left.Minutes())
}

// job is work in the background. Once it is abandoned, nothing that it does reaches the state.
type job struct {
	kind    kind
	failure string // begins the message of an error
	request context.Context
	cancel  context.CancelFunc

	progress *Progress
	began    time.Time

	// The rest is for a preview or a run.
	source   *Source
	settings recon.Settings
	focus    picture.Area
	pinned   bool // an export waits for it, so only Cancel abandons it
	drafts   picture.Stack
	trace    []recon.TracePoint
	result   *Run // set before request ends, unless the job failed or was abandoned
}

// start does work in the background, and then makes the change that it returns.
func (s *State) start(j *job, stage string, work func() (finish func(), err error)) {
	j.request, j.cancel = context.WithCancel(context.Background())
	j.progress, j.began = &Progress{Stage: stage}, time.Now()
	s.jobs, s.now.Problem = append(s.jobs, j), ""
	s.workers.Go(func() {
		defer j.cancel()
		finish, err := guard(work)
		s.during(j, func() {
			s.jobs = slices.DeleteFunc(s.jobs, func(other *job) bool { return other == j })
			if err != nil {
				s.now.Status, s.now.Problem = "", j.failure+err.Error()
				s.paused = s.paused || s.isCurrent(j)
				return
			}
			finish()
		})
	})
}

// during makes a change unless j has been abandoned.
func (s *State) during(j *job, change func()) {
	s.update(func() {
		if j.request.Err() == nil {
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

func is(kinds ...kind) func(*job) bool {
	return func(j *job) bool { return slices.Contains(kinds, j.kind) && !j.pinned }
}

func (j *job) advance(fraction float64, stage string) {
	j.progress = &Progress{Fraction: fraction, Stage: stage, Left: timeLeft(time.Since(j.began), fraction)}
}

func timeLeft(spent time.Duration, fraction float64) time.Duration {
	if spent < time.Second || fraction < 0.03 {
		return 0
	}
	return time.Duration(float64(spent) * (1 - fraction) / fraction)
}

// guard turns a panic into an error, so that a bug in one job does not cost the user a result.
func guard[T any](work func() (T, error)) (value T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}
