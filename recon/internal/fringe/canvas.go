package fringe

import (
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// canvas is a periodic plane with the picture in its top left corner. The margin lets the fringes differ at opposite edges.
type canvas struct {
	height, width int // of the picture
	rows, cols    int
	plan          *fft.Real
}

// newCanvas leaves these margins below and to the right, unless the picture itself is smaller.
func newCanvas(height, width int, below, right float64) canvas {
	rows, cols := fft.Good(height+int(min(below, float64(height)))), fft.Good(width+int(min(right, float64(width))))
	return canvas{height, width, rows, cols, fft.NewReal(rows, cols)}
}

func (c canvas) len() int { return c.rows * c.cols }

// row returns the picture's part of a row of plane.
func (c canvas) row(plane []float32, row int) []float32 { return plane[row*c.cols:][:c.width] }

// place puts picture, times factor, into plane.
func (c canvas) place(plane []float32, factor float32, picture []float32) {
	for row := range c.height {
		vec.Scale(c.row(plane, row), factor, picture[row*c.width:])
	}
}

// crop undoes place.
func (c canvas) crop(picture []float32, factor float32, plane []float32) {
	for row := range c.height {
		vec.Scale(vec.Part(picture, row, c.width), factor, c.row(plane, row))
	}
}

// fillMargin fills the margin with straight lines from each edge of the picture to the opposite one.
func (c canvas) fillMargin(plane []float32) {
	for row := range c.height {
		line := vec.Part(plane, row, c.cols)
		for col := c.width; col < c.cols; col++ {
			line[col] = line[c.width-1] + (line[0]-line[c.width-1])*float32(col-c.width+1)/float32(c.cols-c.width+1)
		}
	}
	for row := c.height; row < c.rows; row++ {
		t := float32(row-c.height+1) / float32(c.rows-c.height+1)
		vec.Combine(vec.Part(plane, row, c.cols), 1-t, plane[(c.height-1)*c.cols:], t, plane)
	}
}

// filter returns the factors that multiply a spectrum by gain, a function of the frequencies down and to the right.
func (c canvas) filter(gain func(down, right float64) float64, arena *vec.Arena) []float32 {
	factors := arena.Floats(c.plan.Len())
	c.plan.Each(func(re, im, ky, kx int) {
		if 2*kx > c.cols {
			kx -= c.cols
		}
		factors[re] = float32(gain(float64(ky)/float64(c.rows), float64(kx)/float64(c.cols)))
		factors[im] = factors[re]
	})
	return factors
}

// apply sets dst to plane, filtered. Spectrum is scratch space.
func (c canvas) apply(dst, factors, plane, spectrum []float32) {
	c.plan.Forward(spectrum, plane)
	vec.Mul(spectrum, spectrum, factors)
	c.plan.Inverse(dst, spectrum)
}
