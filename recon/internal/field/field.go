// Package field holds a blur that varies over a picture: a bank of kernels, and a map of where each holds.
package field

import (
	"image"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// Field gives the kernel at the centre of each cell of an even partition of a picture. Between centres, kernels are mixed
// bilinearly, and beyond the outermost they stay as they are.
type Field struct {
	Size    image.Point // of the picture
	Cells   image.Point
	Labels  []uint8 // each cell's place in Kernels, row by row
	Kernels []*grid.Grid
}

// MaxLattice bounds the cells along each side of a lattice, as a label is a byte.
const MaxLattice = 16

// Lattice returns the field that has a kernel of its own in each cell. They are listed row by row.
func Lattice(size, cells image.Point, kernels []*grid.Grid) *Field {
	f := &Field{Size: size, Cells: cells, Kernels: kernels}
	for i := range kernels {
		f.Labels = append(f.Labels, uint8(i))
	}
	return f
}

// Sharp returns the kernel that leaves a picture as it is.
func Sharp() *grid.Grid {
	return &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 1, Re: []float32{1}}
}

// IsSharp reports whether a kernel leaves a picture as it is.
func IsSharp(kernel *grid.Grid) bool { return len(kernel.Re) == 1 }

// Compact returns the field without the kernels that no cell has.
func (f Field) Compact() *Field {
	used, bank := f.labelsIn(image.Rectangle{Max: f.Size}), f.Kernels
	f.Kernels, f.Labels = nil, slices.Clone(f.Labels)
	for _, label := range used {
		f.Kernels = append(f.Kernels, bank[label])
	}
	for i, label := range f.Labels {
		f.Labels[i] = uint8(slices.Index(used, label))
	}
	return &f
}

// Radius returns how far the kernels reach.
func (f *Field) Radius() (radius image.Point) {
	for _, k := range f.Kernels {
		radius = image.Pt(max(radius.X, k.Cols/2), max(radius.Y, k.Rows/2))
	}
	return radius
}

// Typical returns the kernel that holds in the most cells, and of several such the nearest to the middle. It is not sharp, unless all are.
func (f *Field) Typical() *grid.Grid {
	votes := make([]float64, len(f.Kernels))
	for i, label := range f.Labels {
		off := image.Pt(2*(i%f.Cells.X)+1, 2*(i/f.Cells.X)+1).Sub(f.Cells)
		if !IsSharp(f.Kernels[label]) {
			votes[label] += 1 + 0.1/float64(1+off.X*off.X+off.Y*off.Y)
		}
	}
	return f.Kernels[slices.Index(votes, slices.Max(votes))]
}

// Sharpest returns the kernel that passes the most detail.
func (f *Field) Sharpest() *grid.Grid {
	best := f.Kernels[0]
	for _, k := range f.Kernels {
		if vec.Dot(k.Re, k.Re) > vec.Dot(best.Re, best.Re) {
			best = k
		}
	}
	return best
}

// BlurredPart returns the largest rectangle in which no cell is sharp.
func (f *Field) BlurredPart() image.Rectangle {
	return f.Area(Largest(f.Cells, func(cell int) bool { return !IsSharp(f.Kernels[f.Labels[cell]]) }))
}

// Area returns the pixels of a rectangle of cells.
func (f *Field) Area(cells image.Rectangle) image.Rectangle {
	corner := func(p image.Point) image.Point { return image.Pt(p.X*f.Size.X/f.Cells.X, p.Y*f.Size.Y/f.Cells.Y) }
	return image.Rectangle{corner(cells.Min), corner(cells.Max)}
}

// Largest returns the largest rectangle of cells that all pass a test. A narrow one counts as no longer than twice its width.
func Largest(cells image.Point, test func(cell int) bool) (best image.Rectangle) {
	heights, most := make([]int, cells.X), 0
	for y := range cells.Y {
		for x := range cells.X {
			if heights[x]++; !test(y*cells.X + x) {
				heights[x] = 0
			}
			for left, height := x, heights[x]; left >= 0 && heights[left] > 0; left-- {
				height = min(height, heights[left])
				width := x + 1 - left
				if size := min(width, 2*height)*min(height, 2*width) + width + height; size > most {
					best, most = image.Rect(left, y+1-height, x+1, y+1), size
				}
			}
		}
	}
	return best
}

// between returns the two cells, of so many along an axis of n pixels, whose centres are about a pixel, and the share of the second.
func between(pixel, n, cells int) (first, second int, share float32) {
	at := min(max((float64(pixel)+0.5)*float64(cells)/float64(n)-0.5, 0), float64(cells-1))
	return int(at), min(int(at)+1, cells-1), float32(at - float64(int(at)))
}

// Interpolate fills a line with a row of a picture of this size, from column left on, given a value for each cell.
func Interpolate(line []float32, size, cells image.Point, row, left int, value func(cell int) float32) {
	above, below, down := between(row, size.Y, cells.Y)
	column := func(x int) float32 { return (1-down)*value(above*cells.X+x) + down*value(below*cells.X+x) }
	last, from, to := -1, float32(0), float32(0)
	for i := range line {
		first, second, across := between(left+i, size.X, cells.X)
		if first != last {
			last, from, to = first, column(first), column(second)
		}
		line[i] = from + across*(to-from)
	}
}

// Blurred fills a line with the share that is not sharp in each pixel of a row, from column left on.
func (f *Field) Blurred(line []float32, row, left int) {
	Interpolate(line, f.Size, f.Cells, row, left, func(cell int) float32 {
		if IsSharp(f.Kernels[f.Labels[cell]]) {
			return 0
		}
		return 1
	})
}

// SharpIn reports whether nothing is blurred in an area.
func (f *Field) SharpIn(area image.Rectangle) bool {
	return !slices.ContainsFunc(f.labelsIn(area), func(label uint8) bool { return !IsSharp(f.Kernels[label]) })
}

// labelsIn returns the labels that have a share in an area.
func (f *Field) labelsIn(area image.Rectangle) (labels []uint8) {
	span := func(first, end, n, cells int) (low, high int) {
		low, _, _ = between(first, n, cells)
		before, after, share := between(end-1, n, cells)
		if share == 0 {
			return low, before
		}
		return low, after
	}
	left, right := span(area.Min.X, area.Max.X, f.Size.X, f.Cells.X)
	top, bottom := span(area.Min.Y, area.Max.Y, f.Size.Y, f.Cells.Y)
	for y := top; y <= bottom; y++ {
		labels = append(labels, f.Labels[y*f.Cells.X+left:y*f.Cells.X+right+1]...)
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// At returns the kernel at one pixel.
func (f *Field) At(p image.Point) *grid.Grid { return psf.Tidy(f.framedAt(p)) }

// framedAt returns that kernel in a frame that holds any other too.
func (f *Field) framedAt(p image.Point) *grid.Grid {
	radius := f.Radius()
	mixed := grid.New(1, 1, 2*radius.Y+1, 2*radius.X+1)
	for _, w := range f.windows(image.Rectangle{p, p.Add(image.Pt(1, 1))}, &vec.Arena{}) {
		k := w.PSF
		for row := range k.Rows {
			vec.Add(mixed.Re[(row+radius.Y-k.Rows/2)*mixed.Cols+radius.X-k.Cols/2:][:k.Cols], w.Shares[0], k.Re[row*k.Cols:])
		}
	}
	return mixed
}

// Overview returns the kernels at the centres of a few even cells. Its frames are their rows, and its channels their columns.
func (f *Field) Overview() *grid.Grid {
	const most = 5
	long, radius := max(f.Size.X, f.Size.Y), f.Radius()
	down, across := max((most*f.Size.Y+long/2)/long, 1), max((most*f.Size.X+long/2)/long, 1)
	g := grid.New(down, across, 2*radius.Y+1, 2*radius.X+1)
	for y := range down {
		for x := range across {
			copy(g.Plane(y, x), f.framedAt(image.Pt((2*x+1)*f.Size.X/(2*across), (2*y+1)*f.Size.Y/(2*down))).Re)
		}
	}
	return g
}
