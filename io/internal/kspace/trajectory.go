package kspace

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
	"resolvent/recon/grid"
)

// The arrays beside k-space off the grid, as the engine takes them.
const (
	TrajectoryName = "traj"
	MatrixName     = "matrix"
)

var (
	trajectoryNames = regexp.MustCompile(`traj|coord|^k+_?(xy|xyz|locs?|pos|rad|samples?)?$`)
	matrixNames     = regexp.MustCompile(`^(matrix|matrix_?size|im_?size)$`)
)

// Trajectory is the frequencies of a scan's samples, in the units of their file.
type Trajectory struct {
	// points has the frequencies down, across and through the slices as its channels, and a column for each readout.
	points *grid.Grid
	// lengths and axes are those of the stored array, without the axis of coordinates and those of length 1.
	lengths []int
	axes    []array.Axis
	shape   string
	name    string // empty unless it was found beside its data
}

// ReadTrajectory reads the named array of a set, or else the one that is a trajectory.
func ReadTrajectory(set array.Set, name string) (*Trajectory, error) {
	if name == "" && len(set) > 1 {
		if t := findTrajectory(set); t != nil {
			t.name = ""
			return t, nil
		}
		return nil, fmt.Errorf("none of its %d arrays has the name and the content of a trajectory", len(set))
	}
	a, err := set.Pick(name, TrajectoryName, nil)
	if err != nil {
		return nil, err
	}
	return loadTrajectory(a)
}

// findTrajectory returns the first array with the name and the content of one, or nil. A pair kx and ky counts too.
func findTrajectory(set array.Set) *Trajectory {
	for _, a := range set {
		if a.Leaf() == "kx" && !a.Complex {
			a = withKy(a, set)
		} else if !trajectoryNames.MatchString(a.Leaf()) {
			continue
		}
		if a == nil {
			continue
		}
		if t, err := loadTrajectory(a); err == nil && !t.cartesian() {
			t.name = a.Name
			return t
		}
	}
	return nil
}

// withKy returns kx + i·ky, or nil.
func withKy(kx *array.Array, set array.Set) *array.Array {
	for _, ky := range set {
		if strings.EqualFold(ky.Name, kx.Name[:len(kx.Name)-1]+"y") && !ky.Complex && ky.Check() == nil && slices.Equal(kx.Shape, ky.Shape) {
			return kx.WithImag(ky, kx.Name+"+"+ky.Name)
		}
	}
	return nil
}

func loadTrajectory(stored *array.Array) (*Trajectory, error) {
	a := *stored
	if a.Unscaled = true; a.Readouts != nil {
		return nil, errors.New("it holds a scanner's raw data, and not a trajectory")
	}
	if err := errors.Join(a.Check(), a.CheckSize()); err != nil {
		return nil, err
	}
	long := a.LongAxes()
	re, im, err := a.Gather(long, 0, a.Len())
	if err == nil {
		err = a.CheckSum()
	}
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(slices.Concat(re, im), notFinite) {
		return nil, errors.New("it holds NaN or infinity")
	}
	t := &Trajectory{shape: reading.Shape(a.Shape)}
	coordinates := func(i int) bool { return a.Shape[i] == 2 || a.Shape[i] == 3 }
	var parts [][]float32
	switch last := len(long) - 1; {
	case last >= 0 && slices.ContainsFunc(im, func(v float32) bool { return v != 0 }):
		parts = [][]float32{re, im}
	case last > 0 && coordinates(long[0]):
		parts, long = slices.Collect(slices.Chunk(re, len(re)/a.Shape[long[0]])), long[1:]
	case last > 0 && coordinates(long[last]):
		parts, long = make([][]float32, a.Shape[long[last]]), long[:last]
		for i, v := range re {
			parts[i%len(parts)] = append(parts[i%len(parts)], v)
		}
	}
	if parts == nil || len(long) > 3 {
		return nil, fmt.Errorf("an array of %s is no trajectory: that is complex, or has 2 or 3 coordinates along its first or last axis, "+
			"for samples, readouts and at most one axis of frames", t.shape)
	}
	for _, i := range long {
		t.lengths = append(t.lengths, a.Shape[i])
	}
	if t.arrange(parts); !t.smooth() {
		return nil, fmt.Errorf("its %s values jump about, and are not a path through k-space", t.shape)
	}
	if first := t.points.Frame(0).Re[:2*t.points.Rows*t.points.Cols]; slices.Min(first) >= 0 || slices.Max(first) <= 0 {
		return nil, errors.New("its values all have one sign, and a trajectory has 0 at the centre of k-space")
	}
	return t, nil
}

// arrange finds the axes and fills in the points, from each coordinate's values with the last axis running fastest.
// The samples are the axis along which the radius changes the most, and the readouts are next to them.
func (t *Trajectory) arrange(parts [][]float32) {
	strides, change := make([]int, len(t.lengths)), make([]float64, len(t.lengths))
	radius := make([]float64, len(parts[0]))
	for i := range radius {
		radius[i] = math.Sqrt(power(complex(float64(parts[0][i]), float64(parts[1][i]))))
	}
	stride := 1
	for j, n := range slices.Backward(t.lengths) {
		for line := range len(radius) / n {
			low, high := math.Inf(1), 0.0
			for i, at := 0, (axis{n, stride}).start(line); i < n; i, at = i+1, at+stride {
				low, high = min(low, radius[at]), max(high, radius[at])
			}
			change[j] += (high - low) * float64(n)
		}
		strides[j], stride = stride, stride*n
	}
	samples := slices.Index(change, slices.Max(change))
	t.axes = slices.Repeat([]array.Axis{array.Frame}, len(t.lengths))
	if t.axes[samples] = array.Row; samples+1 < len(t.axes) {
		t.axes[samples+1] = array.Col
	} else if samples > 0 {
		t.axes[samples-1] = array.Col
	}
	size, step := [array.Col + 1]int{array.Frame: 1, array.Col: 1}, [array.Col + 1]int{}
	for j, meaning := range t.axes {
		size[meaning], step[meaning] = t.lengths[j], strides[j]
	}
	t.points = grid.New(size[array.Frame], 3, size[array.Row], size[array.Col])
	for frame := range t.points.Frames {
		for c, part := range parts {
			plane := t.points.Plane(frame, c)
			for i := range plane {
				plane[i] = part[frame*step[array.Frame]+i/t.points.Cols*step[array.Row]+i%t.points.Cols*step[array.Col]]
			}
		}
	}
}

// steps returns the way from each sample of the first frame to the next of its readout.
func steps(points *grid.Grid) []complex128 {
	down, across := points.Plane(0, 0), points.Plane(0, 1)
	all := make([]complex128, len(down)-points.Cols)
	for i := range all {
		all[i] = complex(float64(down[i+points.Cols]-down[i]), float64(across[i+points.Cols]-across[i]))
	}
	return all
}

// smooth tells a path from measured samples: a step is mostly like the one before it.
func (t *Trajectory) smooth() bool {
	all, alike := steps(t.points), 0
	for i := t.points.Cols; i < len(all); i++ {
		if power(all[i]-all[i-t.points.Cols]) < power(all[i])/4 {
			alike++
		}
	}
	return 2*alike > len(all)-t.points.Cols
}

// cartesian reports whether nearly every step is along one and the same axis.
func (t *Trajectory) cartesian() bool {
	var down, across int
	all := steps(t.points)
	for _, step := range all {
		if imag(step) == 0 {
			down++
		} else if real(step) == 0 {
			across++
		}
	}
	return 10*max(down, across) > 9*len(all)
}

// matrixBeside returns the size of the image if the set holds it, as one number or two.
func matrixBeside(set array.Set) (matrix [2]int) {
	for _, a := range set {
		if matrixNames.MatchString(a.Leaf()) && a.Check() == nil && a.Readouts == nil && a.Len() <= 2 {
			a.Unscaled = true
			if p, err := a.Load(slices.Repeat([]array.Axis{array.Col}, len(a.Shape)), nil); err == nil {
				if sides := p.Grid.Re; slices.Min(sides) >= 1 && slices.Max(sides) <= scan.MaxSide {
					return [2]int{int(sides[0]), int(sides[len(sides)-1])}
				}
			}
		}
	}
	return matrix
}

// IsTrajectory reports whether a file holds a trajectory, and no k-space for it. Unless a name says so, that takes an axis
// of coordinates, as a smooth complex picture can pass for one.
func IsTrajectory(set array.Set, file string) bool {
	if len(set) != 1 {
		t := findTrajectory(set)
		return t != nil && !slices.ContainsFunc(set, func(a *array.Array) bool { return a.Name != t.name && a.Complex && t.match(a) != nil })
	}
	long, stem := set[0].Long(), strings.ToLower(strings.TrimSuffix(file, filepath.Ext(file)))
	named := trajectoryNames.MatchString(stem) || trajectoryNames.MatchString(set[0].Leaf())
	if !named && (len(long) < 2 || long[0] > 3 && long[len(long)-1] > 3) {
		return false
	}
	t, err := loadTrajectory(set[0])
	return err == nil && (named || len(t.lengths) < len(long))
}
