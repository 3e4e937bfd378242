package raster

import (
	"math"

	"resolvent/io/internal/stored"
)

// Gaps are the pixels that a file declares to be missing. A grid has NaN there, and a result that is written gets them back.
type Gaps struct {
	Declared bool
	Mark     float64 // the stored number that stands for one

	runs  [][2]int // of indices into the grid
	shape [4]int
}

// Found reports whether the source has any.
func (g Gaps) Found() bool { return g.runs != nil }

var nan = float32(math.NaN())

// ClearMarked puts NaN in place of every value that equals mark.
func (p *Picture) ClearMarked(mark float32) {
	for i, value := range p.Grid.Re {
		if value == mark {
			p.Grid.Re[i] = nan
		}
	}
}

// FindGaps remembers where the NaNs are, if the file declares gaps.
func (p *Picture) FindGaps() {
	p.Gaps.shape = p.Dimensions()
	if !p.Gaps.Declared {
		return
	}
	for i, value := range p.Grid.Re {
		if !math.IsNaN(float64(value)) {
			continue
		}
		if last := len(p.Gaps.runs) - 1; last >= 0 && p.Gaps.runs[last][1] == i {
			p.Gaps.runs[last][1]++
		} else {
			p.Gaps.runs = append(p.Gaps.runs, [2]int{i, i + 1})
		}
	}
}

// RestoreGaps replaces the grid by one that has those NaNs, if it has the shape of the source.
func (p *Picture) RestoreGaps() {
	if !p.Gaps.Found() || p.Gaps.shape != p.Dimensions() {
		return
	}
	p.Grid = Copy(p.Grid)
	for _, run := range p.Gaps.runs {
		for i := run[0]; i < run[1]; i++ {
			p.Grid.Re[i] = nan
		}
	}
}

// MarkGaps replaces the grid by one that has mark for NaN. If it is to be rounded to whole steps, no other value becomes the mark.
func (p *Picture) MarkGaps(mark float32, rounded bool, step float32) {
	p.Grid = Copy(p.Grid)
	lowest, highest := float32(math.Inf(-1)), float32(math.Inf(1))
	if p.Depth != stored.Float {
		mark, step, lowest, highest = mark*p.White, step*p.White, 0, p.White
	}
	for i, value := range p.Grid.Re {
		if math.IsNaN(float64(value)) {
			p.Grid.Re[i] = mark
		} else if held := min(max(value, lowest), highest); rounded && held >= mark-step/2 && held < mark+step/2 {
			if p.Grid.Re[i] = mark + step; mark > 0 {
				p.Grid.Re[i] = mark - step
			}
		}
	}
}
