package psf

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// Points is a PSF that was measured on a picture's beads or stars.
type Points struct {
	PSF    *grid.Grid
	Count  int
	Widths [3]float64 // at half the height, in planes, rows and columns
}

// point is a peak of the picture.
type point struct {
	at     voxel
	height float32 // above its surroundings
	widths [3]float64
}

const (
	fewestPoints, mostPoints = 3, 100
	// A point stands so many deviations of the noise above its surroundings, and a neighbour that spoils it half as many.
	leastContrast = 16
	// searchRadius is how far its surroundings lie, in pixels. It bounds the width.
	searchRadius = 16
	// A PSF reaches so many widths from its centre.
	pointReach = 3
	// widthTolerance is the share by which a width may differ from the usual one. Galaxies and clumps are wider.
	widthTolerance = 0.2
	// mostNeighbour is the share of a point's height that a neighbour may have.
	mostNeighbour = 0.05
)

// FromPoints averages the bright, lone points of a volume or a picture that lie below white. Noise gives a value's deviation.
func FromPoints(g *grid.Grid, white float32, noise func(value float64) float64) (Points, error) {
	peaks := findPeaks(g, noise)
	bright := slices.DeleteFunc(slices.Clone(peaks), func(p point) bool {
		value := valueAt(g, p.at)
		const sharpest = 1.15 // a hot pixel has a width of 1
		return value >= white || float64(p.height) < leastContrast*noise(float64(value-p.height)) || min(p.widths[1], p.widths[2]) < sharpest
	})
	if len(bright) < fewestPoints {
		return Points{}, errFewPoints
	}
	bright = bright[:min(len(bright), 4*mostPoints)]
	var found Points
	var reach voxel
	for axis, n := range sides(g) {
		widths := make([]float32, len(bright))
		for i, p := range bright {
			widths[i] = float32(p.widths[axis])
		}
		found.Widths[axis] = float64(vec.Quantile(widths, 0.35)) // whatever is no point is wider
		reach[axis] = min(int(math.Ceil(pointReach*found.Widths[axis])), (n-1)/3, MaxPixels)
	}
	sum := grid.New(2*reach[0]+1, 1, 2*reach[1]+1, 2*reach[2]+1)
	for _, p := range bright {
		if found.Count == mostPoints || !p.typical(g, found.Widths, reach) || p.crowded(peaks, reach) {
			continue
		}
		if cut := centred(around(g, p.at, reach)); vec.Finite(cut.Re) {
			vec.Add(sum.Re, 1, cut.Re)
			found.Count++
		}
	}
	if found.Count < fewestPoints {
		return Points{}, fmt.Errorf("%w: %d of its %d peaks are alike, whole and apart", errFewPoints, found.Count, len(bright))
	}
	for z := range sum.Frames {
		if _, deviation := borderLevel(sum.Frame(z)); sum.Rows > 2 && sum.Cols > 2 {
			isolate(sum.Frame(z), 0, deviation)
		}
	}
	if vec.AtLeast(sum.Re, sum.Re, 0); total(sum.Re) <= 0 {
		return Points{}, errFewPoints
	}
	found.PSF = normalised(sum)
	return found, nil
}

var errFewPoints = errors.New("the picture shows fewer than three bright, lone beads or stars")

func valueAt(g *grid.Grid, at voxel) float32 { return g.Re[(at[0]*g.Rows+at[1])*g.Cols+at[2]] }

// findPeaks returns the local maxima that stand out of the noise, the highest first.
func findPeaks(g *grid.Grid, noise func(float64) float64) (peaks []point) {
	background := float64(vec.Quantile(slices.DeleteFunc(sampled(g.Re), func(v float32) bool { return math.IsNaN(float64(v)) }), 0.25))
	least := float32(background + leastContrast/2*noise(background))
	for i, value := range g.Re {
		if !(value > least) || !isPeak(g, i) {
			continue
		}
		p := point{at: voxelAt(g, i)}
		var ring []float32
		for j := range 9 {
			at := voxel{p.at[0], min(max(p.at[1]+(j/3-1)*searchRadius, 0), g.Rows-1), min(max(p.at[2]+(j%3-1)*searchRadius, 0), g.Cols-1)}
			ring = append(ring, valueAt(g, at))
		}
		level := median(ring)
		if p.height = value - level; float64(p.height) > leastContrast/2*noise(float64(level)) {
			for axis := range p.widths {
				p.widths[axis] = halfWidth(g, p, axis, 1) + halfWidth(g, p, axis, -1)
			}
			peaks = append(peaks, p)
		}
	}
	slices.SortStableFunc(peaks, func(a, b point) int { return cmp.Compare(b.height, a.height) })
	return peaks
}

// sampled returns a few thousand of the values.
func sampled(values []float32) (some []float32) {
	for i := 0; i < len(values); i += len(values)/8191 | 1 {
		some = append(some, values[i])
	}
	return some
}

// isPeak reports whether a voxel is the first of the highest within two steps.
func isPeak(g *grid.Grid, i int) bool {
	const reach = 2
	at := voxelAt(g, i)
	for z := max(at[0]-reach, 0); z <= min(at[0]+reach, g.Frames-1); z++ {
		for y := max(at[1]-reach, 0); y <= min(at[1]+reach, g.Rows-1); y++ {
			for x := max(at[2]-reach, 0); x <= min(at[2]+reach, g.Cols-1); x++ {
				if j := (z*g.Rows+y)*g.Cols + x; g.Re[j] > g.Re[i] || g.Re[j] == g.Re[i] && j < i {
					return false
				}
			}
		}
	}
	return true
}

// halfWidth returns how far from a peak the picture falls to half its height, in one direction.
func halfWidth(g *grid.Grid, p point, axis, direction int) float64 {
	at, last := p.at, valueAt(g, p.at)
	half := last - p.height/2
	for steps := range searchRadius {
		if at[axis] += direction; at[axis] < 0 || at[axis] >= sides(g)[axis] {
			return float64(steps)
		}
		value := valueAt(g, at)
		if value <= half {
			return float64(steps) + float64((last-half)/(last-value))
		}
		last = value
	}
	return searchRadius
}

// typical reports whether a point has the usual widths, and lies within reach of no edge.
func (p point) typical(g *grid.Grid, widths [3]float64, reach voxel) bool {
	for axis, n := range sides(g) {
		if math.Abs(p.widths[axis]-widths[axis]) > widthTolerance*widths[axis] || p.at[axis] < reach[axis] || p.at[axis]+reach[axis] >= n {
			return false
		}
	}
	return true
}

// crowded reports whether another peak that matters lies within reach. Those that are much fainter may be its own rings.
func (p point) crowded(peaks []point, reach voxel) bool {
	for _, other := range peaks {
		if other.height < mostNeighbour*p.height {
			break
		}
		near := other.at != p.at
		for axis, r := range reach {
			near = near && max(other.at[axis]-p.at[axis], p.at[axis]-other.at[axis]) <= r+r/4
		}
		if near {
			return true
		}
	}
	return false
}

// borderLevel returns the level and the deviation of the outermost pixels of a plane.
func borderLevel(plane *grid.Grid) (level, deviation float32) {
	var values []float32
	for i, value := range plane.Re {
		if y, x := i/plane.Cols, i%plane.Cols; y == 0 || x == 0 || y == plane.Rows-1 || x == plane.Cols-1 {
			values = append(values, value)
		}
	}
	level = median(values)
	return level, robustDeviation(values, level)
}

// centred takes away a point's background, and moves the centre of its core to the middle.
func centred(k *grid.Grid) *grid.Grid {
	level, _ := borderLevel(k.Frame(k.Frames / 2))
	vec.Affine(k.Re, 1, k.Re, -level)
	const core = 0.2 // of the peak
	var moments [3]float64
	var mass float64
	for i, value := range k.Re {
		above := float64(max(value-core*k.Re[len(k.Re)/2], 0))
		for axis, at := range voxelAt(k, i) {
			moments[axis] += above * float64(at-centreOf(k)[axis])
		}
		mass += above
	}
	for axis, n := range sides(k) {
		if shift := moments[axis] / mass; !math.IsNaN(shift) {
			k = resampleAxis(k, axis, n, 1, shift)
		}
	}
	return k
}
