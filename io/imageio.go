// Package imageio turns picture and array files into grids and back.
// Its errors begin with the file's name. Its functions may be called concurrently.
package imageio

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/kspace"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/scan"
	"resolvent/recon/grid"
)

// File is the content of a file. To save a result in the manner of its source, write a copy with another Grid.
type File struct {
	// Grid holds 8- and 16-bit samples on a scale of 0 to 1, and all others in their own units.
	// Only a TIFF's wider unsigned samples are scaled too.
	Grid *grid.Grid
	// Alpha is nil, or the opacity from 0 to 1 in a single channel. Grid is not multiplied by it.
	Alpha *grid.Grid
	// Depth is 8 or 16 for integer samples. Read gives 32 for all others; Write takes any other depth as floating point.
	Depth int
	// White is the value that Write stores as the largest integer. Zero means 1. Floating point is never scaled.
	White float32
	// Spacing is the distance in millimetres from one row, one column and one slice to the next. Zero is unknown.
	Spacing [3]float64
	// Arrays are the named arrays beside Grid, in their own units; a number is a grid of one value. Only .npz is written
	// with them. Beside k-space that was read with a Domain they are "mask", "maps" and "calibration", where found.
	// Those of an OME-TIFF are its optics, by the names that the deblur task gives them.
	Arrays map[string]*grid.Grid
	// Description says what the numbers of Grid stand for, as far as the file does. Write takes the axes from it.
	Description grid.Description

	// BottomUp says that the source, a FITS file, stores its lowest row first. Grid is upright all the same,
	// and Write stores an array in the source's order, as other programs index it.
	BottomUp bool

	// Read fills in the rest, and Write ignores it.

	Path   string   // the file that holds the data: of a BART pair, the .cfl
	Format string   // the Name of one of Formats
	Camera bool     // the EXIF data names a camera
	Notes  []string // sentences for the user: what was assumed

	metadata raster.Metadata
}

// Options settle what a file leaves open. The zero value leaves everything to Read.
type Options struct {
	// Axes names an array's axes in order, such as "coil,row,col". Those of length 1 may all be left out.
	// The names are row, col, coil or channel, frame, slice, echo or time, z for the planes of a volume, part for an axis of
	// real and imaginary parts, and read for the fully sampled axis of 3-D k-space. It also names the pages of a TIFF or FITS file,
	// with their lengths where the file lacks them: "z,channel=2,row,col".
	Axes string
	// Var names the array to read from a file that holds several. A dot or a slash leads into a struct or a group.
	Var string
	// Domain says what a complex array holds, so that Read can return it as centred k-space: "kspace" if it is that already,
	// "corner" if its centre is in the corner, "image" for coil images, or "auto" to find out. Empty leaves it as stored.
	Domain string
	// Role is the name of the setting that the file is wanted for, such as "psf", "mask" or "maps". Empty is the input itself.
	// It helps to choose among several arrays, and to find their axes.
	Role string
	// Slice, if set, is the only frame to read, counted from 0.
	Slice *int
	// Loops gives the order of a scanner's readouts that have no labels, the outermost loop first, such as "line,echo=3".
	// Beside line, the names are echo, slice, partition, repetition and average, each with its count.
	Loops string
	// Like, if set, describes the input that the file goes with. BART's dimensions are then read as that input's are written.
	Like *grid.Description
	// BottomUp is that input's. The rows of an array or a table are then in its order, and are turned upright.
	BottomUp bool
	// Trajectory names the file with the frequencies of k-space off the grid, and TrajectoryVar one of its arrays.
	// One that lies beside the data is found without it. See TrajectoryArray.
	Trajectory, TrajectoryVar string
	// Matrix, if not zero, is the rows and the columns of the image of such k-space.
	Matrix [2]int
}

// Check returns the error that Read would return for o on any file, or nil.
func (o Options) Check() error {
	if o.Slice != nil && *o.Slice < 0 {
		return fmt.Errorf("slice: %d is negative, and slices count from 0", *o.Slice)
	}
	if o.Matrix != [2]int{} && min(o.Matrix[0], o.Matrix[1]) < 1 {
		return fmt.Errorf("matrix: %d × %d has no pixels", o.Matrix[0], o.Matrix[1])
	}
	if _, err := array.ParseAxes(o.Axes); err != nil {
		return fmt.Errorf("axes: %w", err)
	}
	if _, err := scan.ParseLoops(o.Loops); err != nil {
		return fmt.Errorf("loops: %w", err)
	}
	if domains := []string{kspace.Auto, kspace.Centred, kspace.Corner, kspace.Images}; o.Domain != "" && !slices.Contains(domains, o.Domain) {
		return fmt.Errorf("domain: %q is not one of %s", o.Domain, strings.Join(domains, ", "))
	}
	return nil
}

// withPath puts path before err, in place of any path that the operating system put there.
func withPath(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
