package fft

import (
	"sync"

	"resolvent/recon/internal/vec"
)

// parallelLen is the length of spectrum below which waking a thread costs more than it gives.
const parallelLen = 1 << 16

// A step does one independent part of a transform: a band of columns or a strip of rows.
type step func(j *job, part int, s *scratch)

// A job is one transform under way.
type job struct {
	*plan
	spectrum []element
	re, im   []float32 // one and the same plane in a real transform
	step     step
}

var (
	jobs      = sync.Pool{New: func() any { return new(job) }}
	scratches = sync.Pool{New: func() any { return new(scratch) }}
)

func (p *plan) forward(spectrum, re, im []float32, columns step) {
	j := p.start(spectrum, re, im)
	j.run(columns, ceilDiv(p.cols, band))
	j.run(forwardRows, p.strips)
	j.finish()
}

func (p *plan) inverse(re, im, spectrum []float32, columns step) {
	j := p.start(spectrum, re, im)
	j.run(inverseRows, p.strips)
	j.run(columns, ceilDiv(p.cols, band))
	j.finish()
}

// columns takes the step on the columns of a real plane, and leaves the rows as they are.
func (p *plan) columns(spectrum, plane []float32, columns step) {
	j := p.start(spectrum, plane, plane)
	j.run(columns, ceilDiv(p.cols, band))
	j.finish()
}

func forwardRows(j *job, strip int, s *scratch) {
	j.rowForward.transform(j.spectrum[strip*j.cols:][:j.cols], s.work)
}

func inverseRows(j *job, strip int, s *scratch) {
	j.rowInverse.transform(j.spectrum[strip*j.cols:][:j.cols], s.work)
}

func (p *plan) start(spectrum, re, im []float32) *job {
	if len(spectrum) != p.spectrumLen() || len(re) != p.rows*p.cols || len(im) != len(re) {
		panic("fft: a plane or spectrum is not of the planned size")
	}
	j := jobs.Get().(*job)
	*j = job{plan: p, spectrum: elements(spectrum), re: re, im: im}
	return j
}

func (j *job) finish() {
	*j = job{} // the pool must not keep the caller's planes alive
	jobs.Put(j)
}

func (j *job) run(s step, parts int) {
	j.step = s
	if j.spectrumLen() >= parallelLen {
		vec.Parallel(parts, j)
		return
	}
	for part := range parts {
		j.Do(0, part)
	}
}

// Do makes a job a vec.Job.
func (j *job) Do(_, part int) {
	s := scratches.Get().(*scratch)
	s.fit(j.plan)
	j.step(j, part, s)
	scratches.Put(s)
}

// scratch is the working space of one step. All plans share it, so a new plan starts warm.
type scratch struct {
	columns []element // eight complex columns, in whole blocks
	work    []element // for a line, or between transforms for two untangled strips
}

func (s *scratch) fit(p *plan) {
	s.columns = atLeast(s.columns, ceilDiv(p.rows, lanes)*lanes)
	s.work = atLeast(s.work, max(p.columnForward.workLen(), p.rowForward.workLen(), 2*p.columnLen()))
}

func atLeast(strip []element, n int) []element {
	if len(strip) < n {
		return make([]element, n)
	}
	return strip
}
