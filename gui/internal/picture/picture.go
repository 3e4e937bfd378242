// Package picture turns grids into screen pixels. It keeps each frame as a pyramid of halved copies,
// so that drawing costs as much as the viewport and not as much as the image.
package picture

import (
	"image"
	"slices"
	"sync"

	"resolvent/recon/grid"
)

// Area is a rectangle in consecutive frames.
type Area struct {
	image.Rectangle
	Frame, Frames int
}

// Covers reports whether b lies within a.
func (a Area) Covers(b Area) bool {
	return b.In(a.Rectangle) && b.Frame >= a.Frame && b.Frame+b.Frames <= a.Frame+a.Frames
}

// Pixels returns the number of pixels in one frame.
func (a Area) Pixels() int { return a.Dx() * a.Dy() }

// Picture is an image, or a part of one, in its own units. It never changes.
type Picture struct {
	Area Area

	levels []*grid.Grid // real; the first is at full size
	dimmed bool
	darker *Picture
	maxima *sync.Map // by Cut
}

// New returns the picture of a whole image. It shares g's memory, unless g is complex: that shows its magnitude.
func New(g *grid.Grid) *Picture { return NewAt(g, 0, image.Point{}) }

// NewAt returns the picture of a part that begins at the given frame and point.
func NewAt(g *grid.Grid, frame int, at image.Point) *Picture {
	p := &Picture{Area: Area{image.Rect(0, 0, g.Cols, g.Rows).Add(at), frame, g.Frames}, maxima: &sync.Map{}}
	if g.Im != nil {
		g = Magnitude(g)
	}
	for p.levels = append(p.levels, g); max(g.Rows, g.Cols) > 1; p.levels = append(p.levels, g) {
		g = halve(g)
	}
	p.darker = &Picture{Area: p.Area, levels: p.levels, dimmed: true, maxima: p.maxima}
	return p
}

// Dimmed returns a picture that is drawn darker, to stand in for one that is not there yet.
func (p *Picture) Dimmed() *Picture { return p.darker }

// Repeats reports whether the picture has the very values of another that covers it.
func (p *Picture) Repeats(other *Picture) bool {
	return other.Area.Covers(p.Area) && slices.Equal(p.levels[0].Re, other.Crop(p.Area).Re)
}

// Bytes returns the memory that the picture holds on to.
func (p *Picture) Bytes() (bytes int) {
	for _, level := range p.levels {
		bytes += 4 * len(level.Re)
	}
	return bytes
}

// Crop returns the values in an area that the picture covers.
func (p *Picture) Crop(a Area) *grid.Grid {
	g := p.levels[0]
	if a == p.Area {
		return g
	}
	part, corner := grid.New(a.Frames, g.Channels, a.Dy(), a.Dx()), a.Min.Sub(p.Area.Min)
	for plane := range a.Frames * g.Channels {
		frame, c := plane/g.Channels, plane%g.Channels
		dst, src := part.Plane(frame, c), g.Plane(a.Frame-p.Area.Frame+frame, c)
		for y := range part.Rows {
			copy(dst[y*part.Cols:][:part.Cols], src[(corner.Y+y)*g.Cols+corner.X:])
		}
	}
	return part
}

// Stack is pictures laid over one another, the last on top.
type Stack []*Picture

// At returns the channels of the topmost picture at a pixel, or nil.
func (s Stack) At(frame int, at image.Point) []float32 {
	pixel := Area{image.Rectangle{at, at.Add(image.Pt(1, 1))}, frame, 1}
	if shown := s.within(pixel); len(shown) > 0 {
		return shown[0].Crop(pixel).Re
	}
	return nil
}

// within returns the pictures that show in an area of one frame.
func (s Stack) within(a Area) (shown Stack) {
	for _, p := range s {
		if p.Area.Covers(a) {
			shown = shown[:0]
		}
		if p.Area.Covers(Area{Frame: a.Frame, Frames: 1}) && p.Area.Overlaps(a.Rectangle) {
			shown = append(shown, p)
		}
	}
	return shown
}

// halve returns the means of g's 2 × 2 blocks.
func halve(g *grid.Grid) *grid.Grid {
	half := grid.New(g.Frames, g.Channels, (g.Rows+1)/2, (g.Cols+1)/2)
	for plane := range g.Frames * g.Channels {
		dst, src := half.Re[plane*half.Rows*half.Cols:], g.Re[plane*g.Rows*g.Cols:]
		for y := range half.Rows {
			out := dst[y*half.Cols:][:half.Cols]
			upper, lower := src[2*y*g.Cols:][:g.Cols], src[min(2*y+1, g.Rows-1)*g.Cols:][:g.Cols]
			for x := range out {
				right := min(2*x+1, g.Cols-1)
				out[x] = (upper[2*x] + upper[right] + lower[2*x] + lower[right]) / 4
			}
		}
	}
	return half
}
