package mri

import (
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/espirit"
	"resolvent/recon/internal/vec"
)

// maxCoils is the number of virtual coils that larger arrays are compressed to.
const maxCoils = 12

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

func rootMeanSquare(g *grid.Grid) float64 {
	return max(math.Sqrt((vec.Dot(g.Re, g.Re)+vec.Dot(g.Im, g.Im))/float64(g.Rows*g.Cols)), 1e-37)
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

// virtualCoils returns the combinations of coils that hold the most signal, strongest first.
func virtualCoils(k *grid.Grid, limit int) []espirit.Vector {
	const side = 32
	middle := crop(k, around(middleOf(k), min(side, k.Rows), min(side, k.Cols)))
	if vec.Dot(middle.Re, middle.Re) == 0 {
		middle = k
	}
	n := middle.Rows * middle.Cols
	samples := make([]espirit.Vector, n)
	for i := range samples {
		samples[i] = make(espirit.Vector, 2*k.Channels)
		for coil := range k.Channels {
			samples[i][coil], samples[i][k.Channels+coil] = middle.Re[coil*n+i], middle.Im[coil*n+i]
		}
	}
	return espirit.Principal(samples, limit, 1e-12)
}

// combine returns each frame of g as the given virtual coils see it.
func combine(g *grid.Grid, virtual []espirit.Vector) *grid.Grid {
	out := grid.NewComplex(g.Frames, len(virtual), g.Rows, g.Cols)
	vec.Parallel(g.Frames*len(virtual), vec.Func(func(_, i int) {
		frame, v := i/len(virtual), i%len(virtual)
		for coil := range g.Channels {
			z, re, im := virtual[v].At(coil), g.Plane(frame, coil), g.ImagPlane(frame, coil)
			vec.Accumulate(out.Plane(frame, v), real(z), re, imag(z), im)
			vec.Accumulate(out.ImagPlane(frame, v), real(z), im, -imag(z), re)
		}
	}))
	return out
}

// inverse returns the combinations that take virtual coils back to that many real ones.
func inverse(virtual []espirit.Vector, coils int) []espirit.Vector {
	back := make([]espirit.Vector, coils)
	for coil := range back {
		back[coil] = make(espirit.Vector, 2*len(virtual))
		for i, v := range virtual {
			back[coil][i], back[coil][len(virtual)+i] = real(v.At(coil)), -imag(v.At(coil))
		}
	}
	return back
}

func middleOf(k *grid.Grid) image.Point { return image.Pt(k.Cols/2, k.Rows/2) }

func around(centre image.Point, rows, cols int) image.Rectangle {
	return image.Rect(0, 0, cols, rows).Add(centre.Sub(image.Pt(cols/2, rows/2)))
}

// crop returns a part of a slice of k-space.
func crop(k *grid.Grid, area image.Rectangle) *grid.Grid {
	rows, cols := area.Dy(), area.Dx()
	middle := grid.NewComplex(1, k.Channels, rows, cols)
	for line := range k.Channels * rows {
		at := (line/rows*k.Rows+area.Min.Y+line%rows)*k.Cols + area.Min.X
		copy(vec.Part(middle.Re, line, cols), k.Re[at:])
		copy(vec.Part(middle.Im, line, cols), k.Im[at:])
	}
	return middle
}
