package scan

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"resolvent/io/internal/reading"
	"resolvent/recon/grid"
)

// Image is the picture that a header asks for. Zero is unknown.
type Image struct {
	Matrix        [2]int  // rows and columns
	Height, Width float64 // in millimetres
}

// Unsorted is a scan off the grid, with a column for each readout of a frame.
type Unsorted struct {
	Samples *grid.Grid
	// Points has the frequencies down, across and through the slices as its channels, and one frame if all have the same.
	// It is nil unless every readout has a trajectory.
	Points       *grid.Grid
	Axes         []grid.Axis
	SliceSpacing float64
}

// Unsorted reads all frames.
func (s *Scan) Unsorted() (*Unsorted, error) {
	for i := range s.signal {
		s.signal[i].Reversed = false // a trajectory is in the order of its samples
	}
	s.dropCorrection()
	s.dropPreparation()
	frames, err := s.frames()
	if err != nil {
		return nil, err
	}
	first, readouts, hasTrajectory := frames[0].image[0], len(frames[0].image), true
	for _, f := range frames {
		if len(f.image) != readouts || f.image[0].kept() != first.kept() {
			return nil, fmt.Errorf("one of its frames has %d readouts of %d samples, and another %d of %d", readouts, first.kept(), len(f.image), f.image[0].kept())
		}
		hasTrajectory = hasTrajectory && !slices.ContainsFunc(f.image, func(r *Readout) bool { return r.Coordinates < 2 })
	}
	if first.kept() < 2 {
		return nil, errors.New("its readouts have one sample each")
	}
	if err := reading.CheckSize(len(frames), max(2*first.Coils, 3), first.kept(), readouts); err != nil {
		return nil, err
	}
	u := &Unsorted{Samples: grid.NewComplex(len(frames), first.Coils, first.kept(), readouts), Axes: describe(frames), SliceSpacing: s.sliceSpacing(frames)}
	if hasTrajectory {
		u.Points = grid.New(len(frames), 3, first.kept(), readouts)
	}
	for i, f := range frames {
		slices.SortStableFunc(f.image, func(a, b *Readout) int { return cmp.Or(a.Partition-b.Partition, a.Line-b.Line) })
		low, high := extent(f.image, partitionOf)
		for col, r := range f.image {
			if err := r.readColumn(u.Samples.Frame(i), col); err != nil {
				return nil, err
			}
			if !hasTrajectory {
				continue
			}
			if err := r.readTrajectory(u.Points.Frame(i), col, high == low && s.Partitions.Count > 1); err != nil {
				return nil, err
			}
		}
	}
	if hasTrajectory {
		if one := u.Points.Frame(0); slices.Equal(u.Points.Re[len(one.Re):], u.Points.Re[:len(u.Points.Re)-len(one.Re)]) {
			u.Points = one
		}
	}
	return u, nil
}

// readColumn puts the samples into a column of each coil.
func (r *Readout) readColumn(k *grid.Grid, col int) error {
	coils, err := r.read()
	for coil, samples := range coils {
		re, im := k.Plane(0, coil), k.ImagPlane(0, coil)
		for i, z := range samples {
			re[i*k.Cols+col], im[i*k.Cols+col] = real(z), imag(z)
		}
	}
	return err
}

// readTrajectory fills in a column of points, with y down the rows as in a Cartesian scan. A third coordinate counts only if
// it is said to be a frequency, as writers also keep density weights there. Else the partition stands for it.
func (r *Readout) readTrajectory(points *grid.Grid, col int, third bool) error {
	raw := make([]byte, 4*r.Coordinates*r.Samples)
	if n, err := r.Trajectory.ReadAt(raw, 0); n < len(raw) {
		return cmp.Or(err, reading.ErrDamaged)
	}
	for i := range r.kept() {
		coordinate := func(c int) float32 {
			return math.Float32frombits(binary.LittleEndian.Uint32(raw[4*((r.Before+i)*r.Coordinates+c):]))
		}
		at, z := i*points.Cols+col, float32(r.Partition)
		if third && r.Coordinates > 2 {
			z = coordinate(2)
		}
		points.Plane(0, 0)[at], points.Plane(0, 1)[at], points.Plane(0, 2)[at] = coordinate(1), coordinate(0), z
	}
	return nil
}
