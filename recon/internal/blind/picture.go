package blind

import (
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// Picture is a whole frame, which may be too large to hold as one Sample.
type Picture struct {
	Size   image.Point
	Within image.Rectangle // the part that may be judged
	Sample func(image.Rectangle) Sample
}

// reduced returns an area with each square of factor pixels a side averaged. Squares that are cut off are left out.
func (p Picture) reduced(area image.Rectangle, factor int) Sample {
	if factor == 1 {
		return p.Sample(area)
	}
	size := area.Size().Div(factor)
	small := Sample{grid.New(1, 1, size.Y, size.X), grid.New(1, 1, size.Y, size.X)}
	vec.Parallel(size.Y, vec.Func(func(_, row int) {
		band := p.Sample(image.Rect(0, row*factor, size.X*factor, (row+1)*factor).Add(area.Min))
		copy(small.Picture.Re[row*size.X:], blockMeans(band.Picture, factor).Re)
		copy(small.Usable.Re[row*size.X:], blockMeans(band.Usable, factor).Re)
	}))
	return small
}

// blockMeans returns the mean of each whole square of side pixels.
func blockMeans(g *grid.Grid, side int) *grid.Grid {
	means, sums := grid.New(1, 1, g.Rows/side, g.Cols/side), make([]float32, g.Cols)
	for row := range means.Rows {
		clear(sums)
		for i := range side {
			vec.Add(sums, 1, g.Re[(row*side+i)*g.Cols:])
		}
		for col := range means.Cols {
			means.Re[row*means.Cols+col] = total(vec.Part(sums, col, side)) / float32(side*side)
		}
	}
	return means
}
