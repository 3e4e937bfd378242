// Package raster is the picture that formats read and write, and its ways to and from rows of stored numbers.
package raster

import (
	"fmt"
	"slices"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

// Notes that several formats share.
const (
	FirstFrameOnly = "Only the first frame of the animation was read."
	FromCMYK       = "CMYK was converted to RGB by the plain formula, without a colour profile."
)

// Picture is what a format decodes and encodes.
type Picture struct {
	Grid, Alpha *grid.Grid
	Depth       int
	White       float32 // encoded as the largest integer
	Notes       []string
	Spacing     [3]float64            // millimetres between rows, columns and slices
	Axes        grid.Description      // the labels of the frames, and the dimensions of a BART file
	Arrays      map[string]*grid.Grid // stored beside Grid
	BottomUp    bool                  // the file stores its lowest row first
	OME         bool                  // a TIFF is to be written as OME-TIFF
	Metadata
}

// Metadata is what a file says besides its pixels.
type Metadata struct {
	meta.Data
	Stored stored.Number // how a TIFF or FITS file stored its samples
	Shape  [4]int        // the frames, planes, rows and columns for which Layout and Stack hold
	// Scale and Zero turn a FITS file's stored integers into values. Scale is 0 for any other format.
	Scale, Zero float64
	Counts      bool // the format or the description is one for instruments: FITS, ImageJ or OME
	Interleaved bool // channels that are no colours lay side by side in each pixel
	Palette     Palette
	Gaps        Gaps
}

// Palette is how a TIFF's counts are to be shown: its Photometric, if that is not black for zero, and its colour map.
type Palette struct {
	Inverted bool
	Map      []uint32 // all reds, then greens, then blues
}

// New returns a black picture.
func New(frames, channels, rows, cols, depth int, alpha bool) *Picture {
	p := &Picture{Grid: grid.New(frames, channels, rows, cols), Depth: depth}
	if alpha {
		p.Alpha = grid.New(frames, 1, rows, cols)
	}
	return p
}

// Note adds a sentence for the user.
func (p *Picture) Note(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

// Planes returns the colours of one frame, followed by its alpha if it has one.
func (p *Picture) Planes(frame int) [][]float32 {
	var planes [][]float32
	for c := range p.Grid.Channels {
		planes = append(planes, p.Grid.Plane(frame, c))
	}
	if p.Alpha != nil {
		planes = append(planes, p.Alpha.Plane(frame, 0))
	}
	return planes
}

// Dimensions returns the frames, planes, rows and columns.
func (p *Picture) Dimensions() [4]int {
	return [4]int{p.Grid.Frames, len(p.Planes(0)), p.Grid.Rows, p.Grid.Cols}
}

// CheckFrame returns an error unless frame is one of so many frames.
func CheckFrame(frame, frames int) error {
	if frame >= frames {
		return fmt.Errorf("there is no slice %d: it has %d, counted from 0", frame, frames)
	}
	return nil
}

// KeepFrame drops all other frames.
func (p *Picture) KeepFrame(frame int) error {
	if err := CheckFrame(frame, p.Grid.Frames); err != nil {
		return err
	}
	p.Grid, p.Axes.Frames = p.Grid.Frame(frame), nil
	if p.Alpha != nil {
		p.Alpha = p.Alpha.Frame(frame)
	}
	return nil
}

// MatchProfile makes RGB of a picture that came as one channel only because its palette is grey, if its profile is for RGB.
func (p *Picture) MatchProfile() {
	if g := p.Grid; g.Frames == 1 && g.Channels == 1 && p.ProfileFits(3) {
		g.Channels, g.Re = 3, slices.Repeat(g.Re, 3)
	}
}

// Unpremultiply divides the colours by their alpha.
func (p *Picture) Unpremultiply() {
	for frame := range p.Grid.Frames {
		for c := range p.Grid.Channels {
			colour := p.Grid.Plane(frame, c)
			for i, a := range p.Alpha.Plane(frame, 0) {
				if a > 0 {
					colour[i] /= a
				}
			}
		}
	}
}

// Copy returns a real grid with memory of its own.
func Copy(g *grid.Grid) *grid.Grid {
	c := *g
	c.Re = slices.Clone(g.Re)
	return &c
}
