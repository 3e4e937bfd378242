package counts

import (
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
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
		var rows [span][blockSide]float64
		usable := true
		for y := range rows {
			row := corner[y*g.Cols:][:span]
			usable = usable && !slices.ContainsFunc(row, func(value float32) bool { return !observed(value) || value >= white })
			for x := range rows[y] {
				for tap, weight := range highPass {
					rows[y][x] += weight * float64(row[x+tap])
				}
			}
		}
		var b block
		for at := range blockSide * blockSide {
			y, x, left := at/blockSide, at%blockSide, 0.0
			for tap, weight := range highPass {
				left += weight * rows[y+tap][x]
			}
			const middle = len(highPass) / 2
			b.mean += float64(corner[(y+middle)*g.Cols+x+middle]) / (blockSide * blockSide)
			b.variance += left * left / (blockSide * blockSide)
		}
		if usable && (b.variance > 1e-18*b.mean*b.mean || b.mean == 0) { // else it is a flat filler
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// Levels are the dark end of a picture, taken from the means of small squares.
type Levels struct{ Darkest, Dark, Median float64 }

// levelSide is the side of those squares, and darkShare the share of them that lie below Dark.
const levelSide, darkShare = 4, 0.2

// MeasureLevels looks at every value.
func MeasureLevels(g *grid.Grid) Levels {
	down, across := max(g.Rows/levelSide, 1), max(g.Cols/levelSide, 1)
	means := make([]float32, g.Frames*down*across)
	vec.Parallel(g.Frames*down, vec.Func(func(_, line int) {
		plane, top := g.Plane(line/down, 0), line%down*levelSide
		for i := range across {
			var sum, count float32
			for y := top; y < min(top+levelSide, g.Rows); y++ {
				for _, value := range plane[y*g.Cols+i*levelSide:][:min(levelSide, g.Cols)] {
					if observed(value) {
						sum, count = sum+value, count+1
					}
				}
			}
			means[line*across+i] = sum / count
		}
	}))
	if means = slices.DeleteFunc(means, func(mean float32) bool { return !observed(mean) }); len(means) == 0 {
		return Levels{}
	}
	return Levels{float64(slices.Min(means)), float64(vec.Quantile(means, darkShare)), float64(vec.Quantile(means, 0.5))}
}

// scatter is the number of standard deviations from the darkest square of an even sky up to Dark.
const scatter = 3.5

// IsSky reports whether most of the picture is one even level, which noise of that deviation explains.
func (l Levels) IsSky(noise float64) bool { return l.Median-l.Darkest < 2*scatter*noise/levelSide }

// Floor returns the value below which the scene has nothing. An even sky is that floor, and no star then digs a moat in it.
// Where the darkest parts are uneven they may be haze from brighter ones, and the floor lies lower, down to the offset.
func (l Levels) Floor(d Detector) float64 {
	const extrapolation = 4 // times the unevenness
	noise := d.Noise(l.Dark) / levelSide
	uneven := max(l.Dark-l.Darkest-scatter*noise, 0)
	floor := l.Darkest - extrapolation*uneven
	if l.Darkest+scatter*noise < d.Offset || l.Darkest < 0 && d.Offset == 0 { // more than the offset has been taken away
		return floor
	}
	return max(floor, d.Offset)
}
