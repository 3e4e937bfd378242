package mri

import (
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

func newSlice(coils, rows, cols int, arena *vec.Arena) *grid.Grid {
	n := coils * rows * cols
	return &grid.Grid{Frames: 1, Channels: coils, Rows: rows, Cols: cols, Re: arena.Floats(n), Im: arena.Floats(n)}
}

// normalised returns slice divided by its root mean square, so that squares neither overflow nor vanish, and that unit.
func normalised(slice *grid.Grid, arena *vec.Arena) (scaled *grid.Grid, unit float64) {
	scaled, unit = newSlice(slice.Channels, slice.Rows, slice.Cols, arena), rootMeanSquare(slice)
	copy(scaled.Re, slice.Re)
	copy(scaled.Im, slice.Im)
	divide(scaled, unit)
	return scaled, unit
}

func energy(g *grid.Grid) float64 { return vec.Dot(g.Re, g.Re) + vec.Dot(g.Im, g.Im) }

func rootMeanSquare(g *grid.Grid) float64 {
	return max(math.Sqrt(energy(g)/float64(g.Rows*g.Cols)), 1e-37)
}

func divide(g *grid.Grid, by float64) {
	vec.Scale(g.Re, float32(1/by), g.Re)
	vec.Scale(g.Im, float32(1/by), g.Im)
}

// rootSumOfSquares sets dst to unit times the norm over all planes of g.
func rootSumOfSquares(dst []float32, g *grid.Grid, unit float64) {
	clear(dst)
	for plane := range g.Frames * g.Channels {
		re, im := vec.Part(g.Re, plane, len(dst)), vec.Part(g.Im, plane, len(dst))
		vec.MulAdd(dst, re, re, 1, dst)
		vec.MulAdd(dst, im, im, 1, dst)
	}
	vec.Sqrt(dst, dst)
	vec.Scale(dst, float32(unit), dst)
}

func middleOf(k *grid.Grid) image.Point { return image.Pt(k.Cols/2, k.Rows/2) }

func around(centre image.Point, rows, cols int) image.Rectangle {
	return image.Rect(0, 0, cols, rows).Add(centre.Sub(image.Pt(cols/2, rows/2)))
}

// interleaved returns the planes of g as an operator has them: the real and then the imaginary part of each.
func interleaved(g *grid.Grid, arena *vec.Arena) []float32 {
	x, n := arena.Floats(2*len(g.Re)), g.Rows*g.Cols
	for i := range g.Channels {
		copy(x[2*i*n:], g.Plane(0, i))
		copy(x[(2*i+1)*n:], g.ImagPlane(0, i))
	}
	return x
}

// separated undoes interleaved.
func separated(x []float32, rows, cols int, arena *vec.Arena) *grid.Grid {
	n := rows * cols
	g := newSlice(len(x)/(2*n), rows, cols, arena)
	for i := range g.Channels {
		copy(g.Plane(0, i), x[2*i*n:])
		copy(g.ImagPlane(0, i), x[(2*i+1)*n:])
	}
	return g
}
