package task

import (
	"sync"
	"time"

	"resolvent/recon/grid"
	"resolvent/recon/internal/solve"
)

// Progress is the state of a run.
type Progress struct {
	Fraction float64 // from 0 to 1, never falling
	Stage    string  // a few words, such as "tile 3 of 20"
	// Patch, when not nil, copies out a part of the result that has changed.
	// It may be called only before the callback returns.
	Patch func() Patch
	// Trace is the result's trace so far, if the settings ask for one. It may be kept, but not modified.
	Trace []solve.TracePoint
}

// Patch is a part of one frame of the result, as it stands.
type Patch struct {
	Image           *grid.Grid
	Frame, Row, Col int // where its top left pixel belongs
}

// draftInterval spaces the unfinished patches, which cost a copy each.
const draftInterval = 150 * time.Millisecond

// Reporter merges the progress of a run's equal parts into one series of calls.
type Reporter struct {
	callback func(Progress)

	mu        sync.Mutex
	before    float64 // the fraction that was done at the last Split
	done      []float64
	total     float64
	lastDraft time.Time
	trace     []solve.TracePoint
}

// NewReporter returns a Reporter that calls callback, which may be nil.
func NewReporter(callback func(Progress)) *Reporter {
	return &Reporter{callback: callback, done: make([]float64, 1)}
}

// Split divides what is left of the run into parts. It must not run beside Report.
func (r *Reporter) Split(parts int) {
	r.before, r.total, r.done = r.fraction(), 0, make([]float64, parts)
}

func (r *Reporter) fraction() float64 {
	return min(1, r.before+(1-r.before)*r.total/float64(len(r.done)))
}

// Report says that a fraction of one part is done. Patch may be nil.
func (r *Reporter) Report(part int, fraction float64, stage string, patch func() Patch) {
	if r.callback == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if gain := fraction - r.done[part]; gain > 0 {
		r.total += gain
		r.done[part] = fraction
	}
	if fraction < 1 && patch != nil {
		if time.Since(r.lastDraft) < draftInterval {
			patch = nil
		} else {
			r.lastDraft = time.Now()
		}
	}
	r.callback(Progress{Fraction: r.fraction(), Stage: stage, Patch: patch, Trace: r.trace})
}

// Within returns the Reporter of a whole run that is one part of r's. Its stages get a prefix, and its patches are dropped.
func (r *Reporter) Within(part int, prefix string) *Reporter {
	return NewReporter(func(p Progress) {
		if p.Trace != nil {
			r.shareTrace(p.Trace)
		}
		r.Report(part, p.Fraction, prefix+p.Stage, nil)
	})
}

// shareTrace adds the trace so far to the coming reports.
func (r *Reporter) shareTrace(trace []solve.TracePoint) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.trace = trace
}
