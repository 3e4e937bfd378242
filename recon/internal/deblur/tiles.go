package deblur

import (
	"image"

	"resolvent/recon/internal/fft"
)

// tile is a part of the picture that is solved on its own.
type tile struct {
	frame int
	area  image.Rectangle // the unknowns; it reaches beyond the picture by the PSF's radius
	seen  image.Rectangle // the pixels that depend on those unknowns alone
	core  image.Rectangle // what is kept
}

// tileSide is about how long a tile's area is, unless the PSF is large.
const tileSide = 512

// span is a tile along one axis.
type span struct{ area, seen, core [2]int }

// cut divides n pixels into spans whose areas have one length, which transforms fast.
// A picture of up to whole pixels stays in one piece.
func cut(n, radius, whole int, wraps bool) []span {
	if wraps && n <= whole {
		all := [2]int{0, n}
		return []span{{all, all, all}}
	}
	const gap = 4 // keeps the opposite borders of a periodic area apart
	rim := radius + gap
	overlap := 12 + radius // a tile is less sure of its outermost pixels
	outer := 0
	if wraps {
		outer = overlap
	}
	length := n + 2*outer
	count := 1
	if n > whole {
		step := max(tileSide, 8*(rim+overlap)) - 2*rim - 2*overlap
		count = max(1, (length-2*overlap+step-1)/step)
	}
	size := fft.Good((length+2*overlap*(count-1)+count-1)/count + 2*rim)
	seen := min(size-2*rim, length)
	spans := make([]span, count)
	for i := range spans {
		start := spread(i, count, length-seen) - outer
		pad := (size - seen) / 2
		spans[i] = span{area: [2]int{start - pad, start - pad + size}, seen: [2]int{start, start + seen}, core: [2]int{0, n}}
		if i > 0 {
			seam := (start + spans[i-1].seen[1]) / 2
			spans[i-1].core[1], spans[i].core[0] = seam, seam
		}
	}
	return spans
}

// tiles covers every frame of the shot. All their areas have one size.
func (s *shot) tiles(radius image.Point, whole int) (tiles []tile) {
	rect := func(x, y [2]int) image.Rectangle { return image.Rect(x[0], y[0], x[1], y[1]) }
	for frame := range s.Frames {
		for _, y := range cut(s.Rows, radius.Y, whole, s.wraps) {
			for _, x := range cut(s.Cols, radius.X, whole, s.wraps) {
				tiles = append(tiles, tile{frame, rect(x.area, y.area), rect(x.seen, y.seen), rect(x.core, y.core)})
			}
		}
	}
	return tiles
}
