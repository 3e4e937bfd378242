package document

import (
	"slices"

	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// ReadGrid reads the file given for a parameter of KindSpec or KindGrid. Its errors name the file.
// Whether the values suit the parameter is for the engine to say.
func ReadGrid(path string, p recon.Param) (*grid.Grid, error) {
	file, err := imageio.Read(path, imageio.Options{})
	if err != nil {
		return nil, err
	}
	g := file.Grid
	if p.Kind == recon.KindSpec && !slices.ContainsFunc(g.Im, func(v float32) bool { return v != 0 }) {
		g.Im = nil // a real shape from a format that has only complex numbers
	}
	if g.Im == nil && g.Frames == 1 {
		g = flatten(g, file.Alpha)
	}
	return g, nil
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
func WriteGrid(path string, g *grid.Grid) (notes []string, err error) {
	return imageio.Write(path, &imageio.File{Grid: g, White: peak(g)})
}
