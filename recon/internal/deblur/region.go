package deblur

import (
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/vec"
)

// sampleSide bounds the part of a picture from which its blur is estimated.
const sampleSide = 768

// sample returns the brightness of an area of the judged frame.
func (s *shot) sample(area image.Rectangle) blind.Sample {
	plane, usable := s.brightness(s.judged, area)
	for line := range s.Channels * area.Dy() {
		row := line % area.Dy()
		for col, value := range s.Plane(s.judged, line/area.Dy())[(area.Min.Y+row)*s.Cols:][area.Min.X:area.Max.X] {
			if value >= s.ceiling() {
				usable[row*area.Dx()+col] = 0
			}
		}
	}
	as := func(values []float32) *grid.Grid {
		return &grid.Grid{Frames: 1, Channels: 1, Rows: area.Dy(), Cols: area.Dx(), Re: values}
	}
	return blind.Sample{Picture: as(plane), Usable: as(usable)}
}

// richestFrame returns the first frame, unless a later one has over twice the edges in an area.
// A stack may well begin in the dark.
func (s *shot) richestFrame(area image.Rectangle) (richest int) {
	const most = 16
	if s.Frames == 1 {
		return 0
	}
	best, tried := 0.0, min(s.Frames, most)
	for i := range tried {
		frame := spread(i, tried, s.Frames-1)
		if edges := s.edges(frame, area).weakest(); edges > 2*best {
			richest, best = frame, edges
		}
	}
	return richest
}

// richest returns the part of within, at most side long and high, that has the most edges in its poorest direction.
func (s *shot) richest(within image.Rectangle, side int) image.Rectangle {
	cell := side / 8
	size := image.Pt(min(within.Dx(), side), min(within.Dy(), side))
	if size == within.Size() {
		return within
	}
	rows, cols := max(1, within.Dy()/cell), max(1, within.Dx()/cell)
	cells := make([]tensor, rows*cols)
	vec.Parallel(len(cells), vec.Func(func(_, i int) {
		cells[i] = s.edges(s.judged, image.Rect(0, 0, cell, cell).Add(within.Min).Add(image.Pt(i%cols, i/cols).Mul(cell)).Intersect(within))
	}))
	down, across := max(1, size.Y/cell), max(1, size.X/cell)
	var best image.Point
	most := -1.0
	for top := 0; top+down <= rows; top++ {
		for left := 0; left+across <= cols; left++ {
			var sum tensor
			for i := range down * across {
				t := cells[(top+i/across)*cols+left+i%across]
				sum = tensor{sum.xx + t.xx, sum.yy + t.yy, sum.xy + t.xy}
			}
			if weakest := sum.weakest(); weakest > most {
				best, most = image.Pt(left, top), weakest
			}
		}
	}
	return image.Rectangle{Max: size}.Add(within.Min).Add(best.Mul(cell))
}

// tensor sums the directions of edges.
type tensor struct{ xx, yy, xy float64 }

// weakest measures the edges in the poorest direction.
func (t tensor) weakest() float64 { return (t.xx+t.yy)/2 - math.Hypot((t.xx-t.yy)/2, t.xy) }

// edges looks at a lattice of differences, wide enough to see a blurred edge above the noise.
// Each counts by its size and not its square, so that many edges outweigh one lamp.
func (s *shot) edges(frame int, area image.Rectangle) (t tensor) {
	const reach = 4
	plane, noise := s.Plane(frame, s.Channels/2), 0.03*float64(s.scale)
	for row := area.Min.Y; row < min(area.Max.Y, s.Rows-reach); row += reach {
		for col := area.Min.X; col < min(area.Max.X, s.Cols-reach); col += reach {
			at := row*s.Cols + col
			here, right, below := plane[at], plane[at+reach], plane[at+reach*s.Cols]
			if x, y := float64(right-here), float64(below-here); finite(right+below-here) && max(here, right, below) < s.ceiling() {
				weight := 1 / (math.Sqrt(x*x+y*y) + noise)
				t = tensor{t.xx + weight*x*x, t.yy + weight*y*y, t.xy + weight*x*y}
			}
		}
	}
	return t
}
