// Package espirit finds coil sensitivities from the fully sampled centre of k-space, after Uecker et al.,
// "ESPIRiT, an eigenvalue approach to autocalibrating parallel MRI: where SENSE meets GRAPPA".
package espirit

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// MinSide is the least side of a centre to calibrate from, and BestSide the most that is of use.
const (
	MinSide  = 6
	BestSide = 24
)

// signalFloor is the least energy, over that of the strongest, of a singular vector that counts as signal.
const signalFloor = 4e-4

// Maps returns maps of the given size from centre, which has a channel for each coil. They have a frame for each set:
// two where the object folds over, else one. At each pixel the sets are orthogonal, with norms of at most 1.
func Maps(centre *grid.Grid, rows, cols int) *grid.Grid {
	const k = 6 // the side of a window, if the centre is large enough
	height, width := min(k, (centre.Rows+1)/3+1), min(k, (centre.Cols+1)/3+1)
	var first float64
	basis := Principal(windows(centre, height, width), func(count int, energy, _ float64) bool {
		first = max(first, energy)
		return count < centre.Channels*height*width*3/4 && energy > signalFloor*first
	})
	e := newEigenproblem(centre, correlations(basis, centre.Channels, height, width), 2*width-1, rows, cols)

	maps := grid.NewComplex(min(2, centre.Channels), centre.Channels, rows, cols)
	solvers := make([]*rowSolver, vec.Workers)
	vec.Parallel(rows, vec.Func(func(worker, y int) {
		if solvers[worker] == nil {
			solvers[worker] = e.newRowSolver()
		}
		solvers[worker].solve(maps, y)
	}))
	last := maps.Frame(maps.Frames - 1)
	if covered := vec.Dot(last.Re, last.Re) + vec.Dot(last.Im, last.Im); covered < 0.002*float64(rows*cols) {
		return maps.Frame(0)
	}
	return maps
}

// windows returns every patch of centre, across all coils.
func windows(centre *grid.Grid, height, width int) (rows []Vector) {
	n := centre.Channels * height * width
	for top := range centre.Rows - height + 1 {
		for left := range centre.Cols - width + 1 {
			row := make(Vector, 2*n)
			for line := range centre.Channels * height {
				at := (line/height*centre.Rows+top+line%height)*centre.Cols + left
				copy(row[line*width:], centre.Re[at:at+width])
				copy(row[n+line*width:], centre.Im[at:at+width])
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// correlations averages the projection onto basis over all positions of the window. That makes it a convolution,
// with one kernel for each pair of coils (a, b), at a·coils + b.
func correlations(basis []Vector, coils, height, width int) [][]complex64 {
	size, across := height*width, 2*width-1
	n := coils * size
	kernels := make([][]complex64, coils*coils)
	for i := range kernels {
		kernels[i] = make([]complex64, (2*height-1)*across)
	}
	vec.Parallel(coils, vec.Func(func(_, b int) {
		column := make(Vector, 2*n)
		for j := range size {
			clear(column)
			for _, q := range basis {
				z := q.At(b*size + j)
				vec.Accumulate(column[:n], real(z), q, imag(z), q[n:])
				vec.Accumulate(column[n:], -imag(z), q, real(z), q[n:])
			}
			for i := range n {
				down, right := i%size/width-j/width+height-1, i%width-j%width+width-1
				kernels[i/size*coils+b][down*across+right] += column.At(i) / complex(float32(size), 0)
			}
		}
	}))
	return kernels
}

// tapered returns one coil of centre under a window, whose transform is a smooth image without ringing.
func tapered(centre *grid.Grid, coil int) []complex64 {
	taper := func(i, n int) float32 { return float32(1 + math.Cos(2*math.Pi*float64(i-n/2)/float64(n+1))) }
	re, im := centre.Plane(0, coil), centre.ImagPlane(0, coil)
	values := make([]complex64, len(re))
	for i := range values {
		weight := taper(i/centre.Cols, centre.Rows) * taper(i%centre.Cols, centre.Cols)
		values[i] = complex(weight*re[i], weight*im[i])
	}
	return values
}
