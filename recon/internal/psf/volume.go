package psf

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// voxel is three coordinates or lengths: of planes, rows and columns.
type voxel [3]int

func sides(k *grid.Grid) voxel { return voxel{k.Frames, k.Rows, k.Cols} }

func voxelAt(k *grid.Grid, i int) voxel {
	return voxel{i / k.Cols / k.Rows, i / k.Cols % k.Rows, i % k.Cols}
}

func centreOf(k *grid.Grid) voxel { return voxel{k.Frames / 2, k.Rows / 2, k.Cols / 2} }

// around returns the voxels of k's first channel within reach of a centre, and zeros beyond k.
func around(k *grid.Grid, centre, reach voxel) *grid.Grid {
	part := grid.New(2*reach[0]+1, 1, 2*reach[1]+1, 2*reach[2]+1)
	for i := range part.Re {
		at, inside := voxelAt(part, i), true
		for axis, n := range sides(k) {
			at[axis] += centre[axis] - reach[axis]
			inside = inside && at[axis] >= 0 && at[axis] < n
		}
		if inside {
			part.Re[i] = k.Plane(at[0], 0)[at[1]*k.Cols+at[2]]
		}
	}
	return part
}

func normalised(k *grid.Grid) *grid.Grid {
	vec.Scale(k.Re, float32(1/total(k.Re)), k.Re)
	return k
}

// VolumeFromGrid is FromGrid for a stack whose frames are planes. Its notes are as those of Corrections.
func VolumeFromGrid(g *grid.Grid) (k *grid.Grid, notes []string, err error) {
	if g.Im != nil {
		return nil, nil, errors.New("a PSF must be real, not complex")
	}
	k = grid.New(g.Frames, 1, g.Rows, g.Cols)
	for i := range g.Frames * g.Channels {
		vec.Add(k.Plane(i/g.Channels, 0), 1/float32(g.Channels), g.Plane(i/g.Channels, i%g.Channels))
	}
	if !vec.Finite(k.Re) {
		return nil, nil, errors.New("the PSF holds NaN or infinity")
	}
	if k.Re[0] == slices.Max(k.Re) && k.Re[0] > 2*k.Plane(k.Frames/2, 0)[k.Rows/2*k.Cols+k.Cols/2] {
		k, notes = unwrap(k), append(notes, movedFromCorner)
	}
	peak := voxelAt(k, slices.Index(k.Re, slices.Max(k.Re)))
	if level, noise, found := background(k.Frame(peak[0])); found {
		for z := range k.Frames {
			isolate(k.Frame(z), level, noise)
		}
		notes = append(notes, fmt.Sprintf(removedBackground, level, noise))
	}
	if vec.AtLeast(k.Re, k.Re, 0); total(k.Re) <= 0 {
		return nil, nil, errors.New("the PSF's values must add up to more than zero")
	}
	const slack = 2
	centre := centreOf(k)
	for axis := range centre {
		if off := peak[axis] - centre[axis]; max(off, -off) > slack {
			centre = peak
			notes = append(notes, fmt.Sprintf("The PSF's peak lay away from its middle: its centre was taken at column %d, row %d, plane %d.", peak[2], peak[1], peak[0]))
		}
	}
	if centre == centreOf(k) {
		notes = append(notes, halfShift(k)...)
	}
	var reach voxel
	for i, value := range k.Re {
		if value > 0 {
			for axis, at := range voxelAt(k, i) {
				reach[axis] = max(reach[axis], at-centre[axis], centre[axis]-at)
			}
		}
	}
	return normalised(around(k, centre, reach)), notes, nil
}

// halfShift returns a note if k has an even side, and is centred between its two middle pixels.
func halfShift(k *grid.Grid) []string {
	var mass [3]float64
	for i, value := range k.Re {
		for axis, at := range voxelAt(k, i) {
			mass[axis] += float64(value) * float64(at-centreOf(k)[axis])
		}
	}
	for axis, n := range sides(k) {
		if n%2 == 0 && math.Abs(mass[axis]/total(k.Re)+0.5) < 0.2 {
			return []string{"The PSF has an even side and is centred between two pixels, so the result is moved by half a pixel. One with odd sides avoids that."}
		}
	}
	return nil
}

// Limited returns k within so many planes and pixels of its centre, and the share of its light that lay beyond.
// It fades out towards a cut, as a step there would be printed around each bright point.
func Limited(k *grid.Grid, planes, pixels int) (part *grid.Grid, lost float64) {
	whole := centreOf(k)
	reach := voxel{min(planes, whole[0]), min(pixels, whole[1]), min(pixels, whole[2])}
	if reach == whole {
		return k, 0
	}
	part = around(k, whole, reach)
	for i := range part.Re {
		for axis, at := range voxelAt(part, i) {
			if reach[axis] < whole[axis] {
				part.Re[i] *= fade(float64(at-reach[axis]) / float64(reach[axis]+1))
			}
		}
	}
	lost = 1 - total(part.Re)/total(k.Re)
	return normalised(part), lost
}

// fade is 1 near 0, and falls smoothly to 0 at ±1.
func fade(t float64) float32 {
	const flat = 0.6
	return float32(1+math.Cos(math.Pi*min(max(math.Abs(t)-flat, 0)/(1-flat), 1))) / 2
}
