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
	pixels, cells := image.Pt(size.X*factor, factor), image.Pt(size.X, 1) // of one band
	vec.Parallel(size.Y, vec.Func(func(_, row int) {
		band := p.Sample(image.Rect(0, row*factor, size.X*factor, (row+1)*factor).Add(area.Min))
		copy(small.Picture.Re[row*size.X:], cellMeans(band.Picture.Re, band.Picture.Cols, pixels, cells))
		copy(small.Usable.Re[row*size.X:], cellMeans(band.Usable.Re, band.Usable.Cols, pixels, cells))
	}))
	return small
}

// cellMeans returns the means of a plane with so many columns, in an even partition of the pixels at its top left.
func cellMeans(plane []float32, cols int, pixels, cells image.Point) []float32 {
	means, sums := make([]float32, cells.X*cells.Y), make([]float32, pixels.X)
	for y := range cells.Y {
		clear(sums)
		top, bottom := y*pixels.Y/cells.Y, (y+1)*pixels.Y/cells.Y
		for row := top; row < bottom; row++ {
			vec.Add(sums, 1/float32(bottom-top), plane[row*cols:])
		}
		for x, left := 0, 0; x < cells.X; x++ {
			right := (x + 1) * pixels.X / cells.X
			means[y*cells.X+x], left = total(sums[left:right])/float32(right-left), right
		}
	}
	return means
}
