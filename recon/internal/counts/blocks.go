package counts

import (
	"slices"

	"resolvent/recon/grid"
)

// block is a small square of one frame.
type block struct{ mean, variance float64 }

const (
	blockSide  = 8
	mostBlocks = 1 << 14
)

// highPass is the fourth difference, scaled to keep the variance of white noise. Applied down and across, it leaves
// next to nothing of what came through a lens.
var highPass = [...]float64{1 / root70, -4 / root70, 6 / root70, -4 / root70, 1 / root70}

const root70 = 8.366600265340756

// sampleBlocks measures blocks that are spread evenly over all frames, and whose values are all observed and below white.
func sampleBlocks(g *grid.Grid, white float32) (blocks []block) {
	const span = blockSide + len(highPass) - 1
	if min(g.Rows, g.Cols) < span {
		return nil
	}
	down, across := (g.Rows-span)/blockSide+1, (g.Cols-span)/blockSide+1
	all := g.Frames * down * across
	for i := 0; i < all; i += all/mostBlocks | 1 {
		corner := g.Plane(i/across/down, 0)[(i/across%down*g.Cols+i%across)*blockSide:]
		var rows, lights [span][blockSide]float64
		usable := true
		for y := range rows {
			row := corner[y*g.Cols:][:span]
			usable = usable && !slices.ContainsFunc(row, func(value float32) bool { return !observed(value) || value >= white })
			for x := range rows[y] {
				for tap, weight := range highPass {
					rows[y][x] += weight * float64(row[x+tap])
					lights[y][x] += weight * weight * float64(row[x+tap]) // each value counts as its noise does
				}
			}
		}
		var b block
		for at := range blockSide * blockSide {
			y, x, filtered := at/blockSide, at%blockSide, 0.0
			for tap, weight := range highPass {
				filtered += weight * rows[y+tap][x]
				b.mean += weight * weight * lights[y+tap][x] / (blockSide * blockSide)
			}
			b.variance += filtered * filtered / (blockSide * blockSide)
		}
		if usable && (b.variance > 1e-18*b.mean*b.mean || b.mean == 0) { // else it is padding
			blocks = append(blocks, b)
		}
	}
	return blocks
}
