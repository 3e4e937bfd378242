package document

import (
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
func (l Layout) ReadSetting(path string, p recon.Param) (*grid.Grid, map[string]string, error) {
	options := l.options()
	path, options.Var = SplitName(path)
	options.Role = p.Name
	file, err := imageio.Read(path, options)
	if ambiguous := Ambiguity(err); ambiguous != nil { // the flags that it names would apply to the input
		return nil, nil, fmt.Errorf("%s: %s", path, explainAmbiguity(ambiguous, path))
	} else if err != nil {
		return nil, nil, err
	}
	g := file.Grid
	if p.Kind == recon.KindGrid && g.Im == nil && framesRepeat(g) {
		g = g.Frame(0) // as in a mask that is repeated for each coil. A PSF's equal planes still blur in depth.
	}
	if p.Kind == recon.KindSpec && !slices.ContainsFunc(g.Im, func(v float32) bool { return v != 0 }) {
		g.Im = nil // a real shape from a format that has only complex numbers
	}
	if g.Im == nil && file.Grid.Frames == 1 {
		g = flatten(g, file.Alpha)
	}
	return g, voxelSettings(p, file), nil
}

func framesRepeat(g *grid.Grid) bool {
	n := len(g.Re) / g.Frames
	return g.Frames > 1 && slices.Equal(g.Re[n:], g.Re[:len(g.Re)-n])
}

// SplitName splits FILE:NAME, unless that is itself a file.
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

func explainAmbiguity(e *imageio.AmbiguousError, path string) string {
	if e.Answers[0].Options.Axes != "" {
		return "its axes are ambiguous: save it as [slice,] [coil,] row, col"
	}
	var ways []string
	for _, a := range e.Answers[:min(len(e.Answers), 8)] {
		ways = append(ways, strconv.Quote(filepath.Base(path)+":"+a.Options.Var))
	}
	return fmt.Sprintf("it holds %d arrays that could be meant: name one, as in %s", len(e.Answers), strings.Join(ways, " or "))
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
