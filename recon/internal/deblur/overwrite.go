package deblur

import (
	"sync"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// overwriter puts the cores of solved tiles into the input itself, each once no unsolved tile has to read what it replaces.
// It holds about one row of them at a time.
type overwriter struct {
	input *grid.Grid
	tiles []tile

	mu      sync.Mutex
	solved  []bool
	waiting map[int]*grid.Grid // cores, by tile
}

func newOverwriter(input *grid.Grid, tiles []tile) *overwriter {
	return &overwriter{input: input, tiles: tiles, solved: make([]bool, len(tiles)), waiting: map[int]*grid.Grid{}}
}

// put takes the core of the i-th tile, which has done all its reading.
func (w *overwriter) put(i int, core *grid.Grid) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.solved[i], w.waiting[i] = true, core
	for k, core := range w.waiting {
		t := w.tiles[k]
		if w.isNeeded(t) {
			continue
		}
		for line := range core.Channels * core.Rows {
			copy(w.input.Plane(t.frame, line/core.Rows)[(t.core.Min.Y+line%core.Rows)*w.input.Cols+t.core.Min.X:], vec.Part(core.Re, line, core.Cols))
		}
		delete(w.waiting, k)
	}
}

func (w *overwriter) isNeeded(t tile) bool {
	for i, other := range w.tiles {
		if !w.solved[i] && other.frame == t.frame && other.area.Inset(-mildReach).Overlaps(t.core) {
			return true
		}
	}
	return false
}
