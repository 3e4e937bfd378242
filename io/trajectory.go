package imageio

import (
	"errors"
	"fmt"
	"path/filepath"

	"resolvent/io/internal/array"
	"resolvent/io/internal/kspace"
	"resolvent/io/internal/reading"
	"resolvent/recon/grid"
)

// TrajectoryArray is the name, in a File's Arrays, of the frequencies of k-space off the grid, which has a column for each readout.
// They are in cycles per field of view, with a channel down and one across, and one frame or one for each of the k-space.
// Beside it "matrix" may hold the rows and the columns of the image.
const TrajectoryArray = kspace.TrajectoryName

// IsTrajectory reports whether a file holds a trajectory and nothing else, and so is for Options.Trajectory.
func IsTrajectory(path string) bool {
	is := false
	_ = withArrays(path, func(set array.Set) error { // what cannot be read is none
		is = kspace.IsTrajectory(set, filepath.Base(path))
		return nil
	})
	return is
}

// withArrays calls use while the file is open.
func withArrays(path string, use func(array.Set) error) error {
	src, err := reading.Open(Locate(path))
	if err != nil {
		return err
	}
	defer src.Close()
	f, err := recognise(src)
	if err != nil {
		return err
	}
	if f.arrays == nil {
		return fmt.Errorf("a %s file holds none", f.Title)
	}
	set, err := f.arrays(src)
	if err != nil {
		return err
	}
	return use(set)
}

// trajectory reads the one that o names, or returns nil.
func (o Options) trajectory() (t *kspace.Trajectory, err error) {
	if o.Trajectory == "" {
		return nil, nil
	}
	err = withArrays(o.Trajectory, func(set array.Set) (err error) {
		t, err = kspace.ReadTrajectory(set, o.TrajectoryVar)
		return err
	})
	if err != nil {
		return nil, errors.New("its trajectory " + withPath(o.Trajectory, err).Error())
	}
	return t, nil
}

// BART's dimensions, counted from 1, for the channels of a trajectory and of its k-space.
const bartCoordinates, bartCoils = 1, 4

// bartOffGrid puts the channels in the given dimension, the samples in BART's second and the readouts in its third.
func bartOffGrid(d grid.Description, channels int) grid.Description {
	d.Channels.Dimension, d.Rows.Dimension, d.Cols.Dimension = channels, 2, 3
	return d
}

// WriteTrajectory saves a File's TrajectoryArray with three coordinates: first in a BART file, and else last.
func WriteTrajectory(path string, points *grid.Grid) (notes []string, err error) {
	if f, err := formatFor(path); err == nil && !f.holds.arrays {
		return nil, withPath(path, fmt.Errorf("%s cannot hold a trajectory: save as .npy or .cfl", f.Title))
	}
	if err := points.Check(); err != nil {
		return nil, withPath(path, err)
	}
	three := grid.New(points.Frames, 3, points.Rows, points.Cols)
	for frame := range three.Frames {
		copy(three.Frame(frame).Re, points.Frame(frame).Re)
	}
	frames := grid.Description{Frames: []grid.Axis{{Meaning: grid.Slice, Length: three.Frames}}}
	return Write(path, &File{Grid: three, Description: bartOffGrid(frames, bartCoordinates)})
}
