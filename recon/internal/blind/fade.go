package blind

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// share returns the usable fraction of the pixels.
func (s Sample) share() float64 { return vec.Dot(s.Usable.Re, s.Usable.Re) / float64(len(s.Usable.Re)) }

// trusted returns the sample, with every pixel usable if most are not: white paper is only just clipped, and is all the edges have.
func (s Sample) trusted() Sample {
	if s.share() < 0.6 {
		s.Usable = grid.New(1, 1, s.Usable.Rows, s.Usable.Cols)
		vec.Fill(s.Usable.Re, 1)
	}
	return s
}

// faded returns the picture with its detail faded out around the pixels that are not usable.
// The rim of a clipped highlight is sharp whatever the blur, and would speak for no blur at all.
func (s Sample) faded() *grid.Grid {
	if s.share() > 0.9999 {
		return s.Picture
	}
	keep, low := soften(s.Usable, 3), soften(s.Picture, 6)
	vec.Affine(keep, 5, keep, 1-5)
	vec.AtLeast(keep, keep, 0)
	faded := grid.New(1, 1, s.Picture.Rows, s.Picture.Cols)
	vec.Combine(faded.Re, 1, s.Picture.Re, -1, low)
	vec.MulAdd(faded.Re, faded.Re, keep, 1, low)
	return faded
}

// soften blurs a plane with a Gaussian, continuing its last row and column.
func soften(g *grid.Grid, sigma float64) []float32 {
	bell := psf.Gaussian.New(sigma)
	rows, cols, margin := fft.Good(g.Rows+bell.Rows), fft.Good(g.Cols+bell.Cols), bell.Rows/2
	plane := make([]float32, rows*cols)
	for row := range rows {
		line, from := vec.Part(plane, row, cols), vec.Part(g.Re, min(max(row-margin, 0), g.Rows-1), g.Cols)
		vec.Fill(line, from[g.Cols-1])
		vec.Fill(line[:margin], from[0])
		copy(line[margin:], from)
	}
	linop.NewConvolution(linop.NewKernel(bell, linop.Shape{Rows: rows, Cols: cols}), 1, &vec.Arena{}).Forward(plane, plane)
	for row := range g.Rows {
		copy(vec.Part(plane, row, g.Cols), plane[(row+margin)*cols+margin:])
	}
	return plane[:len(g.Re)]
}
