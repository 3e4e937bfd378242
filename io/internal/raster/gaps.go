package raster

import (
	"math"
	"slices"

	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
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

// Clear puts NaN in place of a value.
func (p *Picture) Clear(mark float32) {
	for i, value := range p.Grid.Re {
		if value == mark {
			p.Grid.Re[i] = nan
		}
	}
}

// FindGaps remembers where the NaNs are, if the file declares gaps.
func (p *Picture) FindGaps() {
	p.Gaps.shape = p.Dimensions()
	for i := 0; i < len(p.Grid.Re) && p.Gaps.Declared; i++ {
		if last := len(p.Gaps.runs) - 1; !math.IsNaN(float64(p.Grid.Re[i])) {
			continue
		} else if last >= 0 && p.Gaps.runs[last][1] == i {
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

// FitsStored reports whether the signed integers of the source can hold all values.
func (p *Picture) FitsStored() bool {
	limit, scale := math.Ldexp(1, 8*p.Stored.Size-1), p.Scale
	if scale == 0 {
		scale = 1
	}
	return !slices.ContainsFunc(p.Grid.Re, func(value float32) bool {
		n := math.Round((float64(value) - p.Zero) / scale)
		return n < -limit || n >= limit*(1+1e-7) || n == limit && p.Stored.Size < 4 // a float32 rounds the largest of 32 bits up
	})
}

// Copy returns a real grid with memory of its own.
func Copy(g *grid.Grid) *grid.Grid {
	c := *g
	c.Re = slices.Clone(g.Re)
	return &c
}
