package mri

import (
	"context"
	"errors"
	"fmt"
	"math"

	"resolvent/internal/remedy"
	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/nufft"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// The arrays beside k-space off the grid, which has a column for each readout.
const (
	// trajectoryName has the frequencies down and across as its first two channels, in cycles per field of view.
	// It has one frame, or one for each of the k-space.
	trajectoryName = "traj"
	// matrixName holds the rows and the columns of the image. Without it they follow from the trajectory's reach.
	matrixName = "matrix"
)

// leastMatrix and mostMatrix bound the side of such an image.
const leastMatrix, mostMatrix = 8, 2048

func offGrid(in task.Input) bool { return in.Arrays[trajectoryName] != nil }

// matrixOf checks the trajectory of in, and returns the size of its image.
func matrixOf(in task.Input) (rows, cols int, err error) {
	k, t := in.Data, in.Arrays[trajectoryName]
	switch {
	case t.Check() != nil || t.Im != nil || t.Channels < 2 || t.Channels > 3:
		return 0, 0, errors.New("a trajectory must be real, with a channel for each of 2 or 3 coordinates")
	case t.Rows != k.Rows || t.Cols != k.Cols || t.Frames != 1 && t.Frames != k.Frames:
		return 0, 0, fmt.Errorf("the trajectory has %d × %d × %d samples, readouts and frames, and the k-space %d × %d × %d",
			t.Rows, t.Cols, t.Frames, k.Rows, k.Cols, k.Frames)
	case !vec.Finite(t.Re):
		return 0, 0, errors.New("the trajectory holds NaN or infinity")
	}
	var reach [3]float64
	for i, v := range t.Re {
		along := &reach[i/(t.Rows*t.Cols)%t.Channels]
		*along = max(*along, math.Abs(float64(v)))
	}
	switch {
	case reach[2] > 0:
		return 0, 0, errors.New("the trajectory leaves the plane, and 3-D trajectories are not supported")
	case min(reach[0], reach[1]) == 0:
		return 0, 0, errors.New("the trajectory is a line, and does not cover a slice")
	}
	// A few spokes reach less far along one axis than along the other, and still stand for a disc.
	const round, slack = 0.7, 0.01
	if min(reach[0], reach[1]) > round*max(reach[0], reach[1]) {
		reach[0], reach[1] = max(reach[0], reach[1]), max(reach[0], reach[1])
	}
	height, width := 2*math.Ceil(reach[0]-slack), 2*math.Ceil(reach[1]-slack)
	if m := in.Arrays[matrixName]; m != nil {
		if len(m.Re) != 2 {
			return 0, 0, errors.New("a matrix is two numbers: the rows and the columns")
		}
		height, width = float64(m.Re[0]), float64(m.Re[1])
	}
	if err := checkMatrix(height, width); err != nil {
		return 0, 0, &remedy.Error{Cause: err.Error(), Command: "check the trajectory's units and --matrix", Window: "check the trajectory's units"}
	}
	return int(height), int(width), nil
}

func checkMatrix(rows, cols float64) error {
	if !(min(rows, cols) >= leastMatrix && max(rows, cols) <= mostMatrix) {
		return fmt.Errorf("the image would be %g × %g, and off the grid its sides must be from %d to %d", rows, cols, leastMatrix, mostMatrix)
	}
	return nil
}

// pointsOf returns the frequency of each sample of a frame.
func pointsOf(t *grid.Grid, frame int) []nufft.Point {
	down, across := t.Plane(frame%t.Frames, 0), t.Plane(frame%t.Frames, 1)
	points := make([]nufft.Point, len(down))
	for i := range points {
		points[i] = nufft.Point{Down: float64(down[i]), Across: float64(across[i])}
	}
	return points
}

// trajectory is those points of a frame that a matrix can hold, with their transform.
type trajectory struct {
	*nufft.Weighted
	points []nufft.Point
	places []int // of the points among the frame's samples
}

// newTrajectory keeps the points that lie within the matrix and within that radius.
func newTrajectory(all []nufft.Point, rows, cols int, radius float64) *trajectory {
	const slack = 0.5
	t := &trajectory{}
	for i, k := range all {
		if math.Abs(k.Down) <= float64(rows)/2+slack && math.Abs(k.Across) <= float64(cols)/2+slack && k.Radius() <= radius {
			t.points, t.places = append(t.points, k), append(t.places, i)
		}
	}
	t.Weighted = nufft.NewWeighted(t.points, rows, cols)
	return t
}

// weighted returns the samples of one frame at the points, times the roots of their weights, as one row for each coil.
func (t *trajectory) weighted(k *grid.Grid) *grid.Grid {
	b := grid.NewComplex(1, k.Channels, 1, len(t.places))
	for coil := range k.Channels {
		re, im, toRe, toIm := k.Plane(0, coil), k.ImagPlane(0, coil), b.Plane(0, coil), b.ImagPlane(0, coil)
		for i, at := range t.places {
			toRe[i], toIm[i] = t.Roots[i]*re[at], t.Roots[i]*im[at]
		}
	}
	return b
}

// gridded returns each coil's image of weighted samples.
func (t *trajectory) gridded(b *grid.Grid, arena *vec.Arena) *grid.Grid {
	coils := newSlice(b.Channels, t.Rows, t.Cols, arena)
	defer arena.Scope()()
	samples := arena.Floats(2 * len(b.Re))
	vec.Parallel(b.Channels, vec.Func(func(_, coil int) {
		re, im := vec.Part(samples, 2*coil, b.Cols), vec.Part(samples, 2*coil+1, b.Cols)
		vec.Mul(re, t.Roots, b.Plane(0, coil))
		vec.Mul(im, t.Roots, b.ImagPlane(0, coil))
		t.Plan.Adjoint(coils.Plane(0, coil), coils.ImagPlane(0, coil), re, im)
	}))
	return coils
}

// fitted moves the coils' images towards those that fit the samples, given the gridded ones, by so many steps
// of conjugate gradients. What the samples do not see stays as it is.
func (t *trajectory) fitted(ctx context.Context, coils, gridded *grid.Grid, steps int) {
	n := t.Rows * t.Cols
	arenas := make([]vec.Arena, vec.Workers)
	vec.Parallel(coils.Channels, vec.Func(func(worker, coil int) {
		arena := &arenas[worker]
		defer arena.Scope()()
		a, x, residual := linop.NewNonUniform(t.Weighted, 1), arena.Floats(2*n), arena.Floats(2*n)
		copy(x, coils.Plane(0, coil))
		copy(x[n:], coils.ImagPlane(0, coil))
		a.ApplyNormal(residual, x)
		vec.Combine(residual[:n], -1, residual, 1, gridded.Plane(0, coil))
		vec.Combine(residual[n:], -1, residual[n:], 1, gridded.ImagPlane(0, coil))
		linop.NewConjugateGradient(2*n, a.ApplyNormal, nil, arena).Solve(ctx, x, residual, steps)
		copy(coils.Plane(0, coil), x)
		copy(coils.ImagPlane(0, coil), x[n:])
	}))
}

// area returns how many cells of k-space the points stand for.
func (t *trajectory) area() float64 { return vec.Dot(t.Roots, t.Roots) }

// extent returns how far out a point is, where 1 is the ellipse that touches the sides of the matrix.
func (t *trajectory) extent(k nufft.Point) float64 {
	return nufft.Point{Down: 2 * k.Down / float64(t.Rows), Across: 2 * k.Across / float64(t.Cols)}.Radius()
}

// reach returns the greatest extent.
func (t *trajectory) reach() (most float64) {
	for _, k := range t.points {
		most = max(most, t.extent(k))
	}
	return most
}

// coverage returns the measured share of the k-space within reach.
func (t *trajectory) coverage() float64 {
	reach := t.reach()
	return min(1, t.area()/(min(1, math.Pi/4*reach*reach)*float64(t.Rows*t.Cols)))
}

// coverageWithin returns the measured share of a disc.
func (t *trajectory) coverageWithin(radius float64) (share float64) {
	for i, k := range t.points {
		if k.Radius() <= radius {
			share += float64(t.Roots[i] * t.Roots[i])
		}
	}
	return share / (math.Pi * radius * radius)
}

// mark sets the cell of k-space that is nearest to each point to 1.
func (t *trajectory) mark(mask *grid.Grid) {
	cell := func(k float64, own, n int) int {
		return min(max(int(math.Round(k*float64(n)/float64(own)))+n/2, 0), n-1)
	}
	for _, k := range t.points {
		mask.Re[cell(k.Down, t.Rows, mask.Rows)*mask.Cols+cell(k.Across, t.Cols, mask.Cols)] = 1
	}
}
