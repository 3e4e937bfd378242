package blind

import (
	"image"
	"math"

	"resolvent/recon/internal/vec"
)

// Richest returns the part of within, at most side long and high, that has the most edges in its poorest direction.
// The plane has cols columns and a range of about scale, and values from ceiling on are clipped.
func Richest(plane []float32, cols int, within image.Rectangle, side int, scale, ceiling float32) image.Rectangle {
	size := image.Pt(min(within.Dx(), side), min(within.Dy(), side))
	if size == within.Size() {
		return within
	}
	cell := side / 8
	tall, wide := max(1, within.Dy()/cell), max(1, within.Dx()/cell)
	cells := make([]tensor, tall*wide)
	vec.Parallel(len(cells), vec.Func(func(_, i int) {
		area := image.Rect(0, 0, cell, cell).Add(within.Min).Add(image.Pt(i%wide, i/wide).Mul(cell)).Intersect(within)
		cells[i] = structure(plane, cols, area, scale, ceiling)
	}))
	down, across := (size.Y+cell-1)/cell, (size.X+cell-1)/cell
	var best image.Point
	most := -1.0
	for top := 0; top*cell+size.Y <= within.Dy(); top++ {
		for left := 0; left*cell+size.X <= within.Dx(); left++ {
			var sum tensor
			for i := range down * across {
				t := cells[min(top+i/across, tall-1)*wide+min(left+i%across, wide-1)]
				sum = tensor{sum.xx + t.xx, sum.yy + t.yy, sum.xy + t.xy}
			}
			if weakest := sum.weakest(); weakest > most {
				best, most = image.Pt(left, top), weakest
			}
		}
	}
	return image.Rectangle{Max: size}.Add(within.Min).Add(best.Mul(cell))
}

// Edges measures the edges of an area in its poorest direction. The other arguments are as for Richest.
func Edges(plane []float32, cols int, area image.Rectangle, scale, ceiling float32) float64 {
	return structure(plane, cols, area, scale, ceiling).weakest()
}

// tensor is the structure tensor, which sums the directions of edges.
type tensor struct{ xx, yy, xy float64 }

func (t tensor) weakest() float64 { return (t.xx+t.yy)/2 - math.Hypot((t.xx-t.yy)/2, t.xy) }

// structure looks at a lattice of differences, wide enough to see a blurred edge above the noise.
// Each counts by its size and not its square, so that many edges outweigh one lamp.
func structure(plane []float32, cols int, area image.Rectangle, scale, ceiling float32) (t tensor) {
	const reach = 4
	noise := 0.03 * float64(scale)
	for row := area.Min.Y; row < min(area.Max.Y, len(plane)/cols-reach); row += reach {
		for col := area.Min.X; col < min(area.Max.X, cols-reach); col += reach {
			at := row*cols + col
			here, right, below := plane[at], plane[at+reach], plane[at+reach*cols]
			x, y := float64(right-here), float64(below-here)
			if size := math.Sqrt(x*x + y*y); size < math.MaxFloat32 && here < ceiling && right < ceiling && below < ceiling {
				weight := 1 / (size + noise)
				t = tensor{t.xx + weight*x*x, t.yy + weight*y*y, t.xy + weight*x*y}
			}
		}
	}
	return t
}
