package picture

import (
	"image"
	"math"
	"sync"

	"resolvent/recon/grid"
)

// Direction is where a volume is seen from.
type Direction int

// The directions. From the front and from the side, the planes run down the screen.
const (
	Top   Direction = iota
	Front           // along the rows' axis: columns run across
	Side            // along the columns' axis: rows run across
)

// Cut is a flat picture of the volume in some consecutive frames. The zero value leaves the frames as they are.
type Cut struct {
	From         Direction
	Maximum      bool // of all that lies behind a pixel, and not one section
	At           int  // the row or the column of a section
	First, Depth int  // frames
}

// Applies reports whether the cut differs from a frame.
func (c Cut) Applies() bool { return c.From != Top || c.Maximum }

// Of returns what the cut makes of an area, in frame 0. It is empty if a section misses the area, or a maximum would lack some planes.
func (c Cut) Of(a Area) Area {
	low, high := max(a.Frame-c.First, 0), min(a.Frame+a.Frames-c.First, c.Depth)
	cut := Area{Frames: 1}
	switch {
	case low >= high, c.Maximum && high-low < c.Depth:
	case c.From == Top:
		cut.Rectangle = a.Rectangle
	case c.From == Front && (c.Maximum || a.Min.Y <= c.At && c.At < a.Max.Y):
		cut.Rectangle = image.Rect(a.Min.X, low, a.Max.X, high)
	case c.From == Side && (c.Maximum || a.Min.X <= c.At && c.At < a.Max.X):
		cut.Rectangle = image.Rect(a.Min.Y, low, a.Max.Y, high)
	}
	return cut
}

// Cut returns the pictures of s that a cut goes through, each as that flat picture.
func (s Stack) Cut(c Cut) (flat Stack) {
	if !c.Applies() {
		return s
	}
	for _, p := range s {
		if c.Of(p.Area).Empty() {
			continue
		}
		if cut := p.cut(c); p.dimmed {
			flat = append(flat, cut.Dimmed())
		} else {
			flat = append(flat, cut)
		}
	}
	return flat
}

// Project works out the maxima of a picture's first volume ahead of time, as that would hold up a drawing.
func (p *Picture) Project(depth int) {
	for _, from := range []Direction{Top, Front, Side} {
		Stack{p}.Cut(Cut{From: from, Maximum: true, First: p.Area.Frame, Depth: depth})
	}
}

func (p *Picture) cut(c Cut) *Picture {
	if !c.Maximum {
		return p.flatten(c)
	}
	c.At = 0
	maximum, _ := p.maxima.LoadOrStore(c, sync.OnceValue(func() *Picture { return p.flatten(c) }))
	return maximum.(func() *Picture)()
}

// flatten takes a section as the maximum of a slab that is one pixel thick. Missing values, which are NaN, count for nothing.
func (p *Picture) flatten(c Cut) *Picture {
	g, to := p.levels[0], c.Of(p.Area)
	slab := image.Rect(0, 0, g.Cols, g.Rows)
	switch {
	case c.Maximum:
	case c.From == Front:
		slab.Min.Y, slab.Max.Y = c.At-p.Area.Min.Y, c.At-p.Area.Min.Y+1
	case c.From == Side:
		slab.Min.X, slab.Max.X = c.At-p.Area.Min.X, c.At-p.Area.Min.X+1
	}
	flat := grid.New(1, g.Channels, to.Dy(), to.Dx())
	for i := range flat.Re {
		flat.Re[i] = float32(math.Inf(-1))
	}
	first := max(c.First-p.Area.Frame, 0)
	for plane := range (min(c.First+c.Depth-p.Area.Frame, g.Frames) - first) * g.Channels {
		z, channel := plane/g.Channels, plane%g.Channels
		dst, src := flat.Plane(0, channel), g.Plane(first+z, channel)
		for y := slab.Min.Y; y < slab.Max.Y; y++ {
			start, step := [...]int{Top: y * g.Cols, Front: z * g.Cols, Side: z*g.Rows + y}[c.From], [...]int{Top: 1, Front: 1, Side: 0}[c.From]
			for x, value := range src[y*g.Cols:][slab.Min.X:slab.Max.X] {
				if at := &dst[start+x*step]; value > *at {
					*at = value
				}
			}
		}
	}
	return NewAt(flat, 0, to.Min)
}
