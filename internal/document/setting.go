package document

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// ReadSetting reads the file given for a parameter of KindSpec or KindGrid, and the values that it gives to other settings:
// the voxel size of a PSF. Its errors name the file. One array of several is named after a colon: scan.mat:maps.
// Whether the values suit the parameter is for the engine to say.
func ReadSetting(path string, p recon.Param) (*grid.Grid, map[string]string, error) {
	return readGrid(path, p, imageio.Options{})
}

// ReadSetting is that function for a file that goes with d, whose axes say what the dimensions of a BART file mean,
// and whose order of rows is that of an array.
func (d *Document) ReadSetting(path string, p recon.Param) (*grid.Grid, map[string]string, error) {
	return readGrid(path, p, imageio.Options{Like: d.like(), BottomUp: d.source.BottomUp})
}

// Governs reports whether d may change how the file of a setting is read.
func (d *Document) Governs(path string) bool {
	return d.source.BottomUp || d.like() != nil && strings.EqualFold(filepath.Ext(imageio.Locate(path)), ".cfl")
}

// like returns the description that BART files beside k-space follow, or nil for a picture.
func (d *Document) like() *grid.Description {
	if d.Input.Data.Im == nil {
		return nil
	}
	return &d.Input.Description
}

func readGrid(path string, p recon.Param, options imageio.Options) (*grid.Grid, map[string]string, error) {
	path, options.Var = SplitName(path)
	options.Role = p.Name
	file, err := imageio.Read(path, options)
	if open, ok := errors.AsType[*imageio.AmbiguousError](err); ok { // its flags would apply to the input
		return nil, nil, fmt.Errorf("%s: %s", path, unsettled(open, path))
	} else if err != nil {
		return nil, nil, err
	}
	g := file.Grid
	if first := g.Frame(0); g.Im == nil && g.Frames > 1 && slices.Equal(g.Re[len(first.Re):], g.Re[:len(g.Re)-len(first.Re)]) {
		g = first // as in a mask that is repeated for each coil
	}
	if p.Kind == recon.KindSpec && !slices.ContainsFunc(g.Im, func(v float32) bool { return v != 0 }) {
		g.Im = nil // a real shape from a format that has only complex numbers
	}
	if g.Im == nil && file.Grid.Frames == 1 {
		g = flatten(g, file.Alpha)
	}
	return g, voxelSettings(p, file), nil
}

// SplitName parts FILE:NAME, unless that is itself a file.
func SplitName(text string) (path, name string) {
	exists := func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && info.Mode().IsRegular()
	}
	if i := strings.LastIndex(text, ":"); i > 0 && !exists(text) && exists(text[:i]) {
		return text[:i], text[i+1:]
	}
	return text, ""
}

func unsettled(open *imageio.AmbiguousError, path string) string {
	if open.Answers[0].Options.Axes != "" {
		return "its axes are ambiguous: save it as [slice,] [coil,] row, col"
	}
	var ways []string
	for _, a := range open.Answers[:min(len(open.Answers), 8)] {
		ways = append(ways, strconv.Quote(filepath.Base(path)+":"+a.Options.Var))
	}
	return fmt.Sprintf("it holds %d arrays that could be meant: name one, as in %s", len(open.Answers), strings.Join(ways, " or "))
}

// flatten undoes what paint programs do to a drawn shape: transparency counts as zero, and grey RGB is one channel.
func flatten(g, alpha *grid.Grid) *grid.Grid {
	grey := true
	for c := range g.Channels {
		plane := g.Plane(0, c)
		if alpha != nil {
			for i, a := range alpha.Re {
				plane[i] *= a
			}
		}
		grey = grey && slices.Equal(plane, g.Plane(0, 0))
	}
	if grey {
		g.Re, g.Channels = g.Plane(0, 0), 1
	}
	return g
}

// WriteGrid saves a grid that a run used or found: as it is where the format holds floating point, else scaled to its peak.
// One that has the planes of k-space gets its axes, and further frames are sets of maps.
func (d *Document) WriteGrid(path string, g *grid.Grid) (notes []string, err error) {
	file := &imageio.File{Grid: g, White: peak(g), BottomUp: d.source.BottomUp}
	if k := d.Input.Data; k.Im != nil && g.Rows == k.Rows && g.Cols == k.Cols && g.Frames%k.Frames == 0 {
		file.Description = d.Input.Description
		file.Description.Frames = append(slices.Clone(file.Description.Frames), grid.Axis{Meaning: "maps", Length: g.Frames / k.Frames})
	} else if k.Im == nil {
		d.describePSF(file)
	}
	return imageio.Write(path, file)
}
