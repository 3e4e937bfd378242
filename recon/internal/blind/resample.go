package blind

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// shrink returns a plane at a scale of at most 1.
func shrink(g *grid.Grid, scale float64) *grid.Grid {
	if scale == 1 {
		return g
	}
	return transpose(shrinkRows(transpose(shrinkRows(g, scale)), scale))
}

// shrinkRows averages with a cubic window, which adds little blur of its own.
func shrinkRows(g *grid.Grid, scale float64) *grid.Grid {
	small := grid.New(1, 1, max(1, int(float64(g.Rows)*scale)), g.Cols)
	for row := range small.Rows {
		line, centre := vec.Part(small.Re, row, g.Cols), (float64(row)+0.5)/scale-0.5
		var sum float32
		for from := max(0, int(centre-2/scale)); from < min(g.Rows, int(centre+2/scale)+1); from++ {
			weight := float32(cubic(math.Abs(float64(from)-centre) * scale))
			vec.Add(line, weight, vec.Part(g.Re, from, g.Cols))
			sum += weight
		}
		vec.Scale(line, 1/sum, line)
	}
	return small
}

// cubic is Catmull and Rom's.
func cubic(t float64) float64 {
	if t < 1 {
		return (1.5*t-2.5)*t*t + 1
	}
	return min(0, -0.5*(t-1)*(t-2)*(t-2)*float64(2-min(int(t), 2)))
}

func transpose(g *grid.Grid) *grid.Grid {
	const band = 16 // rows at a time, which fill a cache line of the result
	t := grid.New(1, 1, g.Cols, g.Rows)
	for top := 0; top < g.Rows; top += band {
		for col := range g.Cols {
			line := t.Re[col*g.Rows+top:][:min(band, g.Rows-top)]
			for i := range line {
				line[i] = g.Re[(top+i)*g.Cols+col]
			}
		}
	}
	return t
}

// enlarge returns a kernel at a larger scale, with its centre of mass in the middle.
func enlarge(k *grid.Grid, ratio float64) *grid.Grid {
	down, across := centroid(k)
	side := func(n int, shift float64) int { return 2*int((float64(n/2+1)+math.Abs(shift))*ratio) + 1 }
	large := grid.New(1, 1, side(k.Rows, down), side(k.Cols, across))
	for i := range large.Re {
		y := float64(i/large.Cols-large.Rows/2)/ratio + down + float64(k.Rows/2)
		x := float64(i%large.Cols-large.Cols/2)/ratio + across + float64(k.Cols/2)
		for row := max(0, int(y)-1); row < min(k.Rows, int(y)+3); row++ {
			for col := max(0, int(x)-1); col < min(k.Cols, int(x)+3); col++ {
				large.Re[i] += k.Re[row*k.Cols+col] * float32(cubic(math.Abs(y-float64(row)))*cubic(math.Abs(x-float64(col))))
			}
		}
	}
	vec.AtLeast(large.Re, large.Re, 0)
	return large
}
