// Package scene draws the built-in test pictures.
package scene

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

type colour [3]float64

func blend(a, b colour, t float64) colour {
	t = min(max(t, 0), 1)
	return colour{a[0] + t*(b[0]-a[0]), a[1] + t*(b[1]-a[1]), a[2] + t*(b[2]-a[2])}
}

func (c colour) times(light float64) colour { return colour{c[0] * light, c[1] * light, c[2] * light} }

// render samples paint, whose coordinates run from 0 to 1 rightwards and downwards, four times in each pixel.
func render(channels, rows, cols int, paint func(x, y float64) colour) *grid.Grid {
	g := grid.New(1, channels, rows, cols)
	vec.Parallel(rows, vec.Func(func(_, row int) {
		for col := range cols {
			for _, at := range [4][2]float64{{0.125, 0.375}, {0.375, 0.875}, {0.625, 0.125}, {0.875, 0.625}} {
				c := paint((float64(col)+at[0])/float64(cols), (float64(row)+at[1])/float64(rows))
				for channel := range channels {
					g.Re[(channel*rows+row)*cols+col] += float32(min(max(c[channel], 0), 1) / 4)
				}
			}
		}
	}))
	return g
}

// Grey returns the mean of g's channels.
func Grey(g *grid.Grid) *grid.Grid {
	grey := grid.New(g.Frames, 1, g.Rows, g.Cols)
	for frame := range g.Frames {
		for channel := range g.Channels {
			vec.Add(grey.Plane(frame, 0), 1/float32(g.Channels), g.Plane(frame, channel))
		}
	}
	return grey
}

// hash returns a fixed number from 0 to 1 for each point of a lattice.
func hash(i, j int) float64 {
	h := uint32(i)*0x9e3779b1 ^ uint32(j)*0x85ebca77
	h = (h ^ h>>15) * 0x2c1b3c6d
	h = (h ^ h>>13) * 0x297a2d39
	return float64(h^h>>16) / (1 << 32)
}

// fractalNoise is noise from about -0.5 to 0.5 with detail at that many scales, the coarsest of them 1.
func fractalNoise(x, y float64, scales int) (sum float64) {
	for size := 0.5; scales > 0; scales-- {
		left, top := math.Floor(x), math.Floor(y)
		i, j, u, v := int(left), int(top), x-left, y-top
		u, v = u*u*(3-2*u), v*v*(3-2*v)
		sum += size * ((1-v)*((1-u)*hash(i, j)+u*hash(i+1, j)) + v*((1-u)*hash(i, j+1)+u*hash(i+1, j+1)) - 0.5)
		x, y, size = 2*x+17, 2*y+5, 0.6*size
	}
	return sum
}

func fraction(x float64) float64 { return x - math.Floor(x) }
