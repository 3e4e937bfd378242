package linop

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// Coils gives each coil's picture: the sum over sets of map times image.
// An image has a real and an imaginary plane for each set.
type Coils struct {
	maps             *grid.Grid
	forward, adjoint *vec.Pass
}

// NewCoils takes maps with a frame for each set and a channel for each coil.
// At every pixel the sets must be orthogonal, with norms of at most 1.
func NewCoils(maps *grid.Grid) *Coils {
	const run = 4 * vec.Chunk
	c, n := &Coils{maps: maps}, maps.Rows*maps.Cols
	c.forward = vec.NewPass(maps.Channels, func(dst, x []float32, _, coil int) {
		c.coilImage(vec.Part(dst, 2*coil, n), vec.Part(dst, 2*coil+1, n), x, coil)
	})
	c.adjoint = vec.NewPass((n+run-1)/run, func(dst, coils []float32, _, part int) {
		at, end := part*run, min((part+1)*run, n)
		for set := range maps.Frames {
			re, im := vec.Part(dst, 2*set, n)[at:end], vec.Part(dst, 2*set+1, n)[at:end]
			clear(re)
			clear(im)
			for coil := range maps.Channels {
				vec.ComplexMulAdd(re, im, maps.Plane(set, coil)[at:], maps.ImagPlane(set, coil)[at:], coils[2*coil*n+at:], coils[(2*coil+1)*n+at:], -1)
			}
		}
	})
	return c
}

// coilImage sets re + i·im to one coil's picture of x.
func (c *Coils) coilImage(re, im, x []float32, coil int) {
	clear(re)
	clear(im)
	for set := range c.maps.Frames {
		vec.ComplexMulAdd(re, im, c.maps.Plane(set, coil), c.maps.ImagPlane(set, coil), vec.Part(x, 2*set, len(re)), vec.Part(x, 2*set+1, len(re)), 1)
	}
}

// addCombined is the adjoint of coilImage. It adds to x.
func (c *Coils) addCombined(x, re, im []float32, coil int) {
	for set := range c.maps.Frames {
		vec.ComplexMulAdd(vec.Part(x, 2*set, len(re)), vec.Part(x, 2*set+1, len(re)), c.maps.Plane(set, coil), c.maps.ImagPlane(set, coil), re, im, -1)
	}
}

// Domain implements Operator.
func (c *Coils) Domain() Shape {
	return Shape{Planes: 2 * c.maps.Frames, Rows: c.maps.Rows, Cols: c.maps.Cols}
}

// Len implements Operator.
func (c *Coils) Len() int { return 2 * c.maps.Channels * c.maps.Rows * c.maps.Cols }

// Forward implements Operator.
func (c *Coils) Forward(dst, x []float32) { c.forward.Run(dst, x) }

// Adjoint implements Operator.
func (c *Coils) Adjoint(dst, y []float32) { c.adjoint.Run(dst, y) }

// Bound implements Operator.
func (*Coils) Bound() float32 { return 1 }
