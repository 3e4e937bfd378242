package vec

// Pass is a parallel loop from a source to a destination. It is made once, because a closure made per call would allocate.
type Pass struct {
	parts    int
	each     func(dst, src []float32, worker, part int)
	dst, src []float32
}

// NewPass returns the loop that calls each for every part.
func NewPass(parts int, each func(dst, src []float32, worker, part int)) *Pass {
	return &Pass{parts: parts, each: each}
}

// Run does all parts.
func (p *Pass) Run(dst, src []float32) {
	p.dst, p.src = dst, src
	Parallel(p.parts, p)
}

// Do makes a Pass a Job.
func (p *Pass) Do(worker, part int) { p.each(p.dst, p.src, worker, part) }

// Chunk is how many elements to take through a chain of kernels at a time, so that they stay in the first cache.
const Chunk = 512

// Scratch is a few chunks of temporary space for each worker.
type Scratch [][6][Chunk]float32

// NewScratch returns space for every worker.
func NewScratch() Scratch { return make(Scratch, Workers) }
