package counts

import (
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
)

// span is a tile along one axis. It observes the voxels from start to end, and has unknowns for a margin around those too.
type span struct {
	start, end int
	// A tile's share of the result rises from 0 to 1 over the voxels from in[0] to in[1], and falls over those of out.
	in, out [2]int
}

// share returns the tile's weight at i. Those of all spans add up to 1.
func (s span) share(i int) float32 {
	ramp := func(over [2]int) float32 {
		if i < over[0] {
			return 0
		}
		return min((float32(i-over[0])+0.5)/float32(over[1]-over[0]), 1)
	}
	return ramp(s.in) - ramp(s.out)
}

// axis is what is to be covered along one axis: the voxels from first to end, of n, under a PSF of that radius.
// The unknowns reach that much further, or only by the margin unless one span covers all n.
type axis struct {
	first, end, n, radius, margin int
	good                          func(int) int // rounds a length up to one that transforms fast
}

// lateralMargin returns the margin beside a PSF's rows and columns. Arrays are periodic, so where a PSF has only a faint tail,
// opposite margins can share that.
func lateralMargin(psf *grid.Grid) (margin int) {
	const faint = 0.005 // of the peak
	peak := slices.Max(psf.Re)
	for i, value := range psf.Re {
		if y, x := i/psf.Cols%psf.Rows-psf.Rows/2, i%psf.Cols-psf.Cols/2; value > faint*peak {
			margin = max(margin, y, -y, x, -x)
		}
	}
	return max(margin, (max(psf.Rows, psf.Cols)/2+1)/2)
}

// overlap is how far a tile observes beyond its seam, as it is less sure of its outermost voxels.
func (a axis) overlap() int {
	const least = 6
	return least + a.radius/2
}

// cut returns so many spans that observe equally much, and the length of their arrays.
func (a axis) cut(count int) (spans []span, length int) {
	if a.n == 1 {
		return []span{{0, 1, [2]int{0, 0}, [2]int{1, 1}}}, 1
	}
	const leastMargin = 6 // keeps the prior from tying opposite borders together
	overlap, margin := a.overlap(), max(a.radius, leastMargin)
	if count > 1 || a.end-a.first < a.n {
		margin = max(min(a.margin, a.radius), leastMargin)
	}
	low, high := max(a.first-overlap, 0), min(a.end+overlap, a.n)
	length = a.good((high-low+2*overlap*(count-1)+count-1)/count + 2*margin)
	observed := min(length-2*margin, high-low)
	spans = make([]span, count)
	for i := range spans {
		start := low + i*(high-low-observed)/max(count-1, 1)
		spans[i] = span{start, start + observed, [2]int{a.first, a.first}, [2]int{a.end, a.end}}
		if i > 0 {
			seam := (start + spans[i-1].end) / 2
			spans[i].in = [2]int{seam - overlap/2, seam + overlap/2}
			spans[i-1].out = spans[i].in
		}
	}
	return spans, length
}

// mostSpans keeps a span's own part at least as long as its two overlaps.
func (a axis) mostSpans() int { return max((a.end-a.first)/(4*a.overlap()), 1) }

// layout returns the spans along each axis and the size of a tile, for the least work in tiles of at most so many voxels.
// If the PSF is too large for that, the tiles are as small as it allows.
func layout(axes [3]axis, most int) (spans [3][]span, tile size) {
	type option struct{ count, length int }
	var options [3][]option
	for i, a := range axes {
		for count := 1; count <= a.mostSpans(); count += 1 + count/32 {
			if _, length := a.cut(count); count == 1 || length < options[i][len(options[i])-1].length {
				options[i] = append(options[i], option{count, length})
			}
		}
	}
	var best size
	leastExcess, leastWork := math.MaxInt, math.MaxInt
	for _, z := range options[0] {
		for _, y := range options[1] {
			for _, x := range options[2] {
				counts, voxels := size{z.count, y.count, x.count}, z.length*y.length*x.length
				if excess, work := max(voxels-most, 0), voxels*counts.voxels(); excess < leastExcess || excess == leastExcess && work < leastWork {
					best, leastExcess, leastWork = counts, excess, work
				}
			}
		}
	}
	for i, a := range axes {
		spans[i], tile[i] = a.cut(best[i])
	}
	return spans, tile
}

// tile is a part of one volume that is solved on its own.
type tile struct {
	volume int
	spans  [3]span
}

// corner returns the voxel of the volume at which the tile's arrays start, given their size.
func (t tile) corner(arrays size) (corner size) {
	for i, s := range t.spans {
		corner[i] = s.start - (arrays[i]-(s.end-s.start))/2
	}
	return corner
}

// area returns the pixels in which the tile has a share.
func (t tile) area() image.Rectangle {
	return image.Rect(t.spans[2].in[0], t.spans[1].in[0], t.spans[2].out[1], t.spans[1].out[1])
}
