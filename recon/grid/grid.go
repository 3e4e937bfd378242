// Package grid holds pictures and k-space as float32 planes.
package grid

import (
	"errors"
	"fmt"

	"image"
	"resolvent/internal/pages"
)

// Grid is a stack of planes, stored in the order frame, channel, row, column.
// Frames are pictures, slices, or the planes of a volume. Channels are colours, dyes or coils.
type Grid struct {
	Frames, Channels, Rows, Cols int

	Re []float32
	Im []float32 // nil in a real grid
}

// New returns a real grid of zeros.
func New(frames, channels, rows, cols int) *Grid {
	return &Grid{Frames: frames, Channels: channels, Rows: rows, Cols: cols, Re: pages.Floats(frames * channels * rows * cols)}
}

// NewComplex returns a complex grid of zeros.
func NewComplex(frames, channels, rows, cols int) *Grid {
	g := New(frames, channels, rows, cols)
	g.Im = pages.Floats(len(g.Re))
	return g
}

// Plane returns the real part of one plane. It shares g's memory.
func (g *Grid) Plane(frame, channel int) []float32 {
	return part(g.Re, frame*g.Channels+channel, g.Rows*g.Cols)
}

// ImagPlane returns the imaginary part of one plane, or nil in a real grid. It shares g's memory.
func (g *Grid) ImagPlane(frame, channel int) []float32 {
	return part(g.Im, frame*g.Channels+channel, g.Rows*g.Cols)
}

// Frame returns one frame. It shares g's memory.
func (g *Grid) Frame(frame int) *Grid {
	n := g.Channels * g.Rows * g.Cols
	return &Grid{Frames: 1, Channels: g.Channels, Rows: g.Rows, Cols: g.Cols, Re: part(g.Re, frame, n), Im: part(g.Im, frame, n)}
}

// Channel returns a copy of the real part of one channel, in all frames.
func (g *Grid) Channel(channel int) *Grid {
	one := New(g.Frames, 1, g.Rows, g.Cols)
	for frame := range g.Frames {
		copy(one.Plane(frame, 0), g.Plane(frame, channel))
	}
	return one
}

// Crop returns a copy of an area of every plane. The area must lie within them.
func (g *Grid) Crop(area image.Rectangle) *Grid {
	rows, cols := area.Dy(), area.Dx()
	crop := func(from []float32) []float32 {
		if from == nil {
			return nil
		}
		to := make([]float32, g.Frames*g.Channels*rows*cols)
		for line := range g.Frames * g.Channels * rows {
			copy(part(to, line, cols), part(from, line/rows*g.Rows+area.Min.Y+line%rows, g.Cols)[area.Min.X:area.Max.X])
		}
		return to
	}
	return &Grid{Frames: g.Frames, Channels: g.Channels, Rows: rows, Cols: cols, Re: crop(g.Re), Im: crop(g.Im)}
}

// Check reports whether g is non-empty and its sizes match its data.
func (g *Grid) Check() error {
	if g == nil || len(g.Re) == 0 {
		return errors.New("the grid is empty")
	}
	left := len(g.Re)
	for _, n := range []int{g.Frames, g.Channels, g.Rows, g.Cols} {
		if n < 1 || left%n != 0 {
			left = 0
			break
		}
		left /= n
	}
	if left != 1 || g.Im != nil && len(g.Im) != len(g.Re) {
		return fmt.Errorf("a grid of %d × %d × %d × %d does not match its %d real and %d imaginary values",
			g.Frames, g.Channels, g.Rows, g.Cols, len(g.Re), len(g.Im))
	}
	return nil
}

func part(data []float32, i, n int) []float32 {
	if data == nil {
		return nil
	}
	return data[i*n : (i+1)*n : (i+1)*n]
}
