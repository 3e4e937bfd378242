package deblur

import (
	"image"

	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/task"
)

// tile is a part of the picture that is solved on its own.
type tile struct {
	frame int
	area  image.Rectangle // the unknowns; it reaches beyond the picture by the PSF's radius
	seen  image.Rectangle // the pixels that depend on those unknowns alone
	core  image.Rectangle // what is kept
	fade  image.Point     // how far beyond its core it still has a say
}

// tileSide bounds the length of a tile's area, unless the PSF is large.
const tileSide = 640

// leastOverlap and the PSF's radius are what a tile sees beyond its core, as it is less sure of its outermost pixels.
const leastOverlap = 12

// span is a tile along one axis.
type span struct{ area, seen, core [2]int }

// cut divides the pixels from first to end, of an axis with n, into spans whose areas have one length,
// which transforms fast. Up to whole pixels stay in one piece.
func cut(first, end, n, radius, whole int, wraps bool) []span {
	if wraps && n <= whole {
		return []span{{[2]int{0, n}, [2]int{0, n}, [2]int{first, end}}}
	}
	const gap = 4 // keeps the opposite borders of a periodic area apart
	rim := radius + gap
	overlap := leastOverlap + radius
	low, high := first-overlap, end+overlap
	if !wraps {
		low, high = max(low, 0), min(high, n)
	}
	length := func(count int) int { return fft.Good((high-low+2*overlap*(count-1)+count-1)/count + 2*rim) }
	count := 1
	if end-first > whole {
		for length(count) > max(tileSide, 10*(rim+overlap)) {
			count++
		}
		if (count+1)*length(count+1) <= count*length(count) { // it may round up less
			count++
		}
	}
	size := length(count)
	seen := min(size-2*rim, high-low)
	spans := make([]span, count)
	for i := range spans {
		start, pad := low+spread(i, count, high-low-seen), (size-seen)/2
		spans[i] = span{area: [2]int{start - pad, start - pad + size}, seen: [2]int{start, start + seen}, core: [2]int{first, end}}
		if i > 0 {
			seam := (start + spans[i-1].seen[1]) / 2
			spans[i-1].core[1], spans[i].core[0] = seam, seam
		}
	}
	return spans
}

// extent is a rectangle in consecutive frames.
type extent struct {
	image.Rectangle
	frame, frames int
}

// tiles covers the shot, or only the focus, with those in focus first. All their areas have one size.
func (s *shot) tiles(radius image.Point, whole int, focus task.Focus) (tiles []tile, covered extent) {
	covered = extent{s.bounds(), 0, s.Frames}
	if focus.Only {
		covered.frame, covered.frames = focus.Frame, 1
		if focus.Area.Overlaps(s.bounds()) {
			covered.Rectangle = focus.Area.Intersect(s.bounds())
		}
	}
	rect := func(x, y [2]int) image.Rectangle { return image.Rect(x[0], y[0], x[1], y[1]) }
	var later []tile
	for frame := covered.frame; frame < covered.frame+covered.frames; frame++ {
		for _, y := range cut(covered.Min.Y, covered.Max.Y, s.Rows, radius.Y, whole, s.wraps) {
			for _, x := range cut(covered.Min.X, covered.Max.X, s.Cols, radius.X, whole, s.wraps) {
				if t := (tile{frame, rect(x.area, y.area), rect(x.seen, y.seen), rect(x.core, y.core), radius.Add(image.Pt(leastOverlap, leastOverlap)).Div(2)}); frame == focus.Frame && t.core.Overlaps(focus.Area) {
					tiles = append(tiles, t)
				} else {
					later = append(later, t)
				}
			}
		}
	}
	return append(tiles, later...), covered
}
