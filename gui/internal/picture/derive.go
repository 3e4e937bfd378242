package picture

import (
	"math"

	"resolvent/recon/grid"
)

// Range returns the tone that shows all of the picture's finite values, and zero.
func (p *Picture) Range() (t Tone) {
	for _, v := range p.levels[0].Re {
		if v-v == 0 {
			t.Black, t.White = min(t.Black, v), max(t.White, v)
		}
	}
	if t.White == t.Black {
		t.White = 1
	}
	return t
}

// Magnitude returns the modulus of a complex grid.
func Magnitude(g *grid.Grid) *grid.Grid { return eachValue(g, math.Hypot) }

// Phase returns the angle of a complex grid, in radians.
func Phase(g *grid.Grid) *grid.Grid { return eachValue(g, math.Atan2) }

func eachValue(g *grid.Grid, f func(im, re float64) float64) *grid.Grid {
	out := grid.New(g.Frames, g.Channels, g.Rows, g.Cols)
	for i, re := range g.Re {
		out.Re[i] = float32(f(float64(g.Im[i]), float64(re)))
	}
	return out
}

// Decibels returns the power of a complex grid over all its channels, relative to the largest and no lower than floor.
func Decibels(g *grid.Grid, floor float64) *grid.Grid {
	out, n, peak := grid.New(g.Frames, 1, g.Rows, g.Cols), g.Rows*g.Cols, 0.0
	power := make([]float64, len(out.Re))
	for plane := range g.Frames * g.Channels {
		sum := power[plane/g.Channels*n:][:n]
		for i := range sum {
			re, im := float64(g.Re[plane*n+i]), float64(g.Im[plane*n+i])
			sum[i] += re*re + im*im
			peak = max(peak, sum[i])
		}
	}
	for i, p := range power {
		out.Re[i] = float32(max(floor, 10*math.Log10(p/peak)))
	}
	return out
}

// Montage lays the channels of g side by side, unless they are colours.
func Montage(g *grid.Grid) *grid.Grid {
	if g.Channels == 1 || g.Channels == 3 && g.Im == nil {
		return g
	}
	if g.Im != nil {
		g = Magnitude(g)
	}
	across := int(math.Ceil(math.Sqrt(float64(g.Channels))))
	out := grid.New(g.Frames, 1, (g.Channels+across-1)/across*g.Rows, across*g.Cols)
	for plane := range g.Frames * g.Channels {
		frame, c := plane/g.Channels, plane%g.Channels
		dst, src := out.Plane(frame, 0)[c/across*g.Rows*out.Cols+c%across*g.Cols:], g.Plane(frame, c)
		for y := range g.Rows {
			copy(dst[y*out.Cols:], src[y*g.Cols:][:g.Cols])
		}
	}
	return out
}
