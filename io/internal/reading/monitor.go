package reading

import (
	"context"
	"sync"
)

// readingShare is the part of the progress that the bytes of a file stand for. The rest is what is done with them.
const readingShare = 0.9

// Monitor follows the reading of one file, and ends it once its context is cancelled. A nil Monitor does nothing.
type Monitor struct {
	ctx      context.Context
	progress func(fraction float64, stage string)

	mu       sync.Mutex
	bytes    int64
	fraction float64
}

// NewMonitor takes a progress function that may be nil.
func NewMonitor(ctx context.Context, progress func(fraction float64, stage string)) *Monitor {
	return &Monitor{ctx: ctx, progress: progress}
}

// Step names what is about to be done, and returns the context's error.
func (m *Monitor) Step(stage string) error { return m.advance(0, 1, stage) }

// Reach is for a decoder whose time does not go into reading: it tells how much of its work is done, and returns the context's error.
func (m *Monitor) Reach(done float64, stage string) error {
	if m == nil {
		return nil
	}
	m.mu.Lock()
	m.fraction = max(m.fraction, readingShare*done)
	m.mu.Unlock()
	return m.Step(stage)
}

func (m *Monitor) advance(bytes, size int64, stage string) error {
	if m == nil {
		return nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.bytes += bytes
	fraction := m.fraction
	if bytes > 0 {
		fraction = readingShare * min(float64(m.bytes)/float64(size), 1)
	}
	if m.progress != nil && (bytes == 0 || fraction >= m.fraction+0.01) {
		m.fraction = fraction
		m.progress(fraction, stage)
	}
	return m.ctx.Err()
}

// ReadAt is the file's, and tells the source's Monitor.
func (s Source) ReadAt(p []byte, offset int64) (int, error) {
	if len(p) > 0 {
		if err := s.Monitor.advance(int64(len(p)), s.Size, "reading"); err != nil {
			return 0, err
		}
	}
	return s.File.ReadAt(p, offset)
}
