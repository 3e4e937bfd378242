// Package array turns a stored array of any shape, order and type into a grid.
package array

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

// Array is a block of numbers that is still in its file. The format has checked that all of it is there.
type Array struct {
	Name    string // empty in a format that holds one array
	Shape   []int
	Fortran bool // the first axis runs fastest, not the last
	Number  stored.Number
	Complex bool // each value is two numbers, unless Imag is set
	// Unscaled keeps small unsigned integers in their own units, instead of on a picture's scale of 0 to 1.
	Unscaled bool

	// One of these three yields the values.
	Data     io.ReaderAt
	Tiles    func(visit func(Tile) error) error // what no tile covers is zero
	Readouts func() (*scan.Scan, error)         // a scanner's raw data

	Imag   func() (*Array, error) // opens imaginary parts that are stored apart
	Verify func() error           // checks a checksum, once the values have been read
	Err    error                  // why the array cannot be read, if so

	Axes  []Axis      // what the format says the axes mean, if it does
	Field *scan.Field // set if the format says that this is centred k-space
	// Labels, if set, has the Meaning and the Dimension of each axis.
	Labels []grid.Axis
	// Nesting lists the axes that run fastest among the frames, the slowest first. The others keep their stored order.
	Nesting []int
}

// Tile is a box within an array, stored in the array's order. Origin and Shape run from the slowest axis to the fastest.
type Tile struct {
	Origin, Shape []int
	Open          func() (io.ReaderAt, error)
}

// Load reads the array, or one frame of it, with a meaning for each axis.
// The Readout axis of a volume becomes the fastest of the frames.
func (a *Array) Load(axes []Axis, slice *int) (*raster.Picture, error) {
	size := a.Sizes(axes)
	if size[Part] > 2 {
		return a.loadInterleaved(axes, slice)
	}
	first, frames := 0, size[Frame]*size[Readout]
	if slice != nil {
		if err := raster.CheckFrame(*slice, size[Frame]); err != nil {
			return nil, err
		}
		first, frames = *slice, size[Readout]
	}
	parts := size[Part]
	if a.Complex {
		parts = 2
	}
	if err := reading.CheckSize(frames, size[Channel], size[Row], size[Col], parts); err != nil {
		return nil, err
	}
	g := &grid.Grid{Frames: frames, Channels: size[Channel], Rows: size[Row], Cols: size[Col]}
	frame := size[Readout] * g.Channels * g.Rows * g.Cols
	order, count := a.Order(axes), frames/size[Readout]*frame
	var err error
	if g.Re, g.Im, err = a.Gather(order, first*frame, count); err == nil && size[Part] == 2 {
		g.Im, _, err = a.Gather(order, (size[Frame]+first)*frame, count)
	}
	if err == nil {
		err = a.CheckSum()
	}
	p := &raster.Picture{Grid: g, Depth: a.Number.Depth()}
	if a.Unscaled || g.Im != nil {
		p.Depth = stored.Float
	}
	return p, err
}

// loadInterleaved reads an array whose part axis holds the real and the imaginary part of one coil after another.
func (a *Array) loadInterleaved(axes []Axis, slice *int) (*raster.Picture, error) {
	axes = slices.Clone(axes)
	axes[slices.Index(axes, Part)] = Channel
	p, err := a.Load(axes, slice)
	if err != nil {
		return nil, err
	}
	g := grid.NewComplex(p.Grid.Frames, p.Grid.Channels/2, p.Grid.Rows, p.Grid.Cols)
	for frame := range g.Frames {
		for coil := range g.Channels {
			copy(g.Plane(frame, coil), p.Grid.Plane(frame, 2*coil))
			copy(g.ImagPlane(frame, coil), p.Grid.Plane(frame, 2*coil+1))
		}
	}
	return &raster.Picture{Grid: g, Depth: stored.Float}, nil
}

// Sizes returns the product of the lengths of the axes of each meaning.
func (a *Array) Sizes(axes []Axis) (size [Col + 1]int) {
	for i := range size {
		size[i] = 1
	}
	for i, axis := range axes {
		size[axis] *= a.Shape[i]
	}
	return size
}

// Order sorts the array's axes as a grid has them, the slowest first.
func (a *Array) Order(axes []Axis) []int {
	order := a.stored()
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(axes[i], axes[j]), slices.Index(a.Nesting, i)-slices.Index(a.Nesting, j))
	})
	return order
}

// stored lists the array's axes from the slowest to the fastest.
func (a *Array) stored() []int {
	order := make([]int, len(a.Shape))
	for i := range order {
		order[i] = i
	}
	if a.Fortran {
		slices.Reverse(order)
	}
	return order
}

// Long returns the lengths of the axes that are longer than 1.
func (a *Array) Long() []int {
	return slices.DeleteFunc(slices.Clone(a.Shape), func(n int) bool { return n == 1 })
}

// LongAxes returns the numbers of those axes.
func (a *Array) LongAxes() (axes []int) {
	for i, n := range a.Shape {
		if n > 1 {
			axes = append(axes, i)
		}
	}
	return axes
}

// Len returns the number of values.
func (a *Array) Len() int {
	n := 1
	for _, length := range a.Shape {
		n *= length
	}
	return n
}

// ValueSize returns the bytes that one value takes in Data.
func (a *Array) ValueSize() int { return a.interleaved() * a.Number.Size }

func (a *Array) interleaved() int {
	if a.Complex && a.Imag == nil {
		return 2
	}
	return 1
}

// Check returns why the array cannot be read, or nil.
func (a *Array) Check() error {
	total := 1.0
	for _, n := range a.Shape {
		total *= float64(n)
	}
	switch {
	case a.Err != nil:
		return a.Err
	case len(a.Shape) > maxAxes:
		return fmt.Errorf("%d axes are more than the limit of %d", len(a.Shape), maxAxes)
	case len(a.Shape) > 0 && slices.Min(a.Shape) < 1, total > maxStored:
		return reading.CheckSize(a.Shape...)
	case len(a.Shape) > 0 && slices.Max(a.Shape) > maxLength:
		return fmt.Errorf("an axis of %d values is more than the limit of %d", slices.Max(a.Shape), maxLength)
	}
	return nil
}

// CheckSize returns why the array cannot be loaded whole, or nil.
func (a *Array) CheckSize() error {
	if a.Complex {
		return reading.CheckSize(append(slices.Clone(a.Shape), 2)...)
	}
	return reading.CheckSize(a.Shape...)
}

// Leaf returns the last part of the name, in lower case.
func (a *Array) Leaf() string { return strings.ToLower(a.Name[strings.LastIndex(a.Name, ".")+1:]) }

// Label describes the array in a list.
func (a *Array) Label() string {
	switch {
	case a.Readouts != nil:
		return fmt.Sprintf("%q (raw data)", a.Name)
	case a.Complex:
		return fmt.Sprintf("%q (%s, complex)", a.Name, reading.Shape(a.Shape))
	}
	return fmt.Sprintf("%q (%s)", a.Name, reading.Shape(a.Shape))
}

// WithImag returns the complex array a + i·im under a name.
func (a *Array) WithImag(im *Array, name string) *Array {
	both := *a
	both.Name, both.Complex, both.Imag = name, true, func() (*Array, error) { return im, nil }
	both.Verify = func() error { return errors.Join(a.CheckSum(), im.CheckSum()) }
	return &both
}

// CheckSum calls Verify, if the array has that.
func (a *Array) CheckSum() error {
	if a.Verify == nil {
		return nil
	}
	return a.Verify()
}
