package vec

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A Job is work in independent parts.
type Job interface {
	// Do does one part. No two calls with the same worker, a number below Workers, run at once.
	Do(worker, part int)
}

// Func is a function as a Job.
type Func func(worker, part int)

// Do calls f.
func (f Func) Do(worker, part int) { f(worker, part) }

// Workers bounds the worker numbers that Parallel hands out, so that a Job can keep scratch space for each.
var Workers = max(runtime.NumCPU(), runtime.GOMAXPROCS(0))

// Parallel does the parts of job on the calling goroutine and on those of the pool that are idle.
// Nested calls therefore share the cores instead of multiplying. It allocates nothing in the steady state.
// Results stay independent of the number of threads as long as parts do not depend on their worker.
func Parallel(parts int, job Job) {
	limit := min(parts, Workers) - 1
	if limit <= 0 {
		for part := range parts {
			job.Do(0, part)
		}
		return
	}
	startPool()
	b := batches.Get().(*batch)
	b.job, b.parts = job, int64(parts)
	b.next.Store(0)
	b.workers.Store(0)
	for threads := int64(runtime.GOMAXPROCS(0)); limit > 0; limit-- {
		if n := busy.Add(1); n > int64(Workers) || n-waiting.Load() >= threads {
			busy.Add(-1)
			break
		}
		b.helpers.Add(1)
		b.running.Add(1)
		queue <- b
	}
	b.work(0)
	spin(func() bool { return b.running.Load() == 0 })
	waiting.Add(1)
	b.helpers.Wait()
	waiting.Add(-1)
	b.job = nil
	batches.Put(b)
}

// spin waits a moment for ready. To sleep and be woken takes longer than the parts of a small picture do.
func spin(ready func() bool) {
	const patience = 100 * time.Microsecond
	for start := time.Now(); !ready() && time.Since(start) < patience; {
		runtime.Gosched()
	}
}

type batch struct {
	job           Job
	parts         int64
	next, workers atomic.Int64
	running       atomic.Int64 // the count of helpers, which a WaitGroup does not show
	helpers       sync.WaitGroup
}

func (b *batch) work(worker int) {
	for part := b.next.Add(1) - 1; part < b.parts; part = b.next.Add(1) - 1 {
		b.job.Do(worker, int(part))
	}
}

var (
	batches = sync.Pool{New: func() any { return new(batch) }}
	queue   = make(chan *batch, Workers)
	busy    atomic.Int64 // goroutines of the pool that are spoken for
	waiting atomic.Int64 // callers that have done their share, and leave their core to one of those

	startPool = sync.OnceFunc(func() {
		for range Workers {
			go func() {
				for b := range queue {
					b.work(int(b.workers.Add(1)))
					busy.Add(-1)
					b.running.Add(-1)
					b.helpers.Done()
					spin(func() bool { return len(queue) > 0 })
				}
			}()
		}
	})
)
