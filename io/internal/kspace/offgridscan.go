package kspace

import (
	"cmp"
	"fmt"
	"slices"

	"resolvent/internal/remedy"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
	"resolvent/io/internal/stored"
)

// errNoTrajectory is a scan off the grid that does not say where its samples lie.
var errNoTrajectory = &remedy.Error{
	Cause:   "it is a non-Cartesian scan whose readouts hold no trajectory",
	Command: "give that with --traj", Window: "open it together with its trajectory",
}

// readOffGridScan returns a scanner's readouts with their own trajectory, or with the one that is given.
func readOffGridScan(s *scan.Scan, r Request) (*raster.Picture, error) {
	all, err := s.Unsorted()
	if err != nil {
		return nil, err
	}
	p := &raster.Picture{Grid: all.Samples, Depth: stored.Float, Notes: s.Notes}
	p.Axes.Frames = all.Axes
	stack, k := readoutStack{p: p, points: all.Points}, all.Samples
	if t := r.Trajectory; t != nil {
		if stack.points = t.points; t.points.Rows != k.Rows || t.points.Cols != k.Cols || k.Frames%t.points.Frames != 0 {
			return nil, fmt.Errorf("%w: it is %s, and the k-space has %d frames of %d readouts with %d samples", errMismatch, t.shape, k.Frames, k.Cols, k.Rows)
		}
	} else if all.Points == nil {
		return nil, errNoTrajectory
	} else if slices.ContainsFunc(all.Points.Re, notFinite) {
		return nil, fmt.Errorf("%w: its trajectory holds NaN or infinity", reading.ErrDamaged)
	}
	noise, err := s.Noise(k.Channels)
	if err != nil {
		return nil, err
	}
	if lower := noiseFactor(noise, p); lower != nil {
		whiten(k, lower)
	}
	before := k.Frames
	if err := stack.separate(1, false); err != nil {
		return nil, err
	}
	if p.Spacing[2] = all.SliceSpacing; p.Grid.Frames > before {
		p.Spacing[2] = s.Field.Thickness / float64(p.Grid.Frames/before)
	}
	image := s.Image
	matrix := cmp.Or(r.Matrix, image.Matrix)
	if matrix != [2]int{} {
		p.Spacing[0], p.Spacing[1] = image.Height/float64(matrix[0]), image.Width/float64(matrix[1])
	}
	if err := stack.finish(r, cmp.Or(image.Matrix, matrix), image.Matrix != [2]int{}); err != nil || r.Matrix == [2]int{} {
		return p, err
	}
	copy(p.Arrays[MatrixName].Re, []float32{float32(matrix[0]), float32(matrix[1])}) // the header's has fixed the field of view
	return p, nil
}
