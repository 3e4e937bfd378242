package vec

import "resolvent/internal/pages"

// Arena hands out buffers and takes them back in reverse, so that one stage or tile reuses the memory of the last.
// The zero value is ready. It is not safe for concurrent use.
type Arena struct {
	blocks [][]float32 // the length of each is what is handed out of it
	loans  []loan
}

type loan struct{ block, start int }

// Floats returns n zeros.
func (a *Arena) Floats(n int) []float32 {
	const line = 16 // float32s in a cache line
	size, best := (n+line-1)/line*line, -1
	room := func(i int) int { return cap(a.blocks[i]) - len(a.blocks[i]) }
	for i := range a.blocks {
		if room(i) >= size && (best < 0 || room(i) < room(best)) {
			best = i
		}
	}
	fresh := best < 0
	if fresh {
		best, a.blocks = len(a.blocks), append(a.blocks, pages.Floats(size)[:0])
	}
	start := len(a.blocks[best])
	a.blocks[best], a.loans = a.blocks[best][:start+size], append(a.loans, loan{best, start})
	buffer := a.blocks[best][start : start+n : start+n]
	if !fresh {
		clear(buffer)
	}
	return buffer
}

// Clone returns a copy of x.
func (a *Arena) Clone(x []float32) []float32 {
	buffer := a.Floats(len(x))
	copy(buffer, x)
	return buffer
}

// Scope returns a function that takes back every buffer handed out from now on.
func (a *Arena) Scope() (release func()) {
	mark := len(a.loans)
	return func() {
		for i := len(a.loans) - 1; i >= mark; i-- {
			l := a.loans[i]
			a.blocks[l.block] = a.blocks[l.block][:l.start]
		}
		a.loans = a.loans[:mark]
	}
}
