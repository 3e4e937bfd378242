// Package picture turns grids into screen pixels. It keeps each frame as a pyramid of halved copies,
// so that drawing costs as much as the viewport and not as much as the image.
package picture

import (
	"image"
	"math"
	"slices"
	"sync"

	"resolvent/recon/grid"
)

// band is how many rows are painted under one lock, so that a large patch never holds up drawing.
const band = 64

// Picture is a grid in 8 bits. It may be painted and drawn at the same time.
type Picture struct {
	size  image.Point
	white float32

	mu     sync.RWMutex
	frames []pyramid
}

// New returns the picture of g, in which the value white is shown as white. A complex grid shows its magnitude.
func New(g *grid.Grid, white float32) *Picture {
	p := &Picture{size: image.Pt(g.Cols, g.Rows), white: white}
	for frame := range g.Frames {
		p.frames = append(p.frames, newPyramid(p.size))
		p.Paint(g.Frame(frame), frame, image.Point{})
	}
	return p
}

// Thumbnail returns the first frame of a small grid, such as a PSF, with its largest value as white.
func Thumbnail(g *grid.Grid) image.Image {
	g = g.Frame(0)
	var peak float32
	for i := range g.Re {
		peak = max(peak, value(g, i))
	}
	return New(g, peak).frames[0][0]
}

// Size returns the width and height in pixels.
func (p *Picture) Size() image.Point { return p.size }

// Frames returns the number of frames.
func (p *Picture) Frames() int { return len(p.frames) }

// Clone returns a copy that can be painted without changing p.
func (p *Picture) Clone() *Picture {
	p.mu.RLock()
	defer p.mu.RUnlock()
	clone := &Picture{size: p.size, white: p.white, frames: make([]pyramid, len(p.frames))}
	for i, levels := range p.frames {
		for _, level := range levels {
			clone.frames[i] = append(clone.frames[i], &image.RGBA{Pix: slices.Clone(level.Pix), Stride: level.Stride, Rect: level.Rect})
		}
	}
	return clone
}

// Paint copies patch into a frame, with its top left pixel at the given point. What falls outside is left out.
func (p *Picture) Paint(patch *grid.Grid, frame int, at image.Point) {
	area := image.Rect(0, 0, patch.Cols, patch.Rows).Add(at).Intersect(image.Rectangle{Max: p.size})
	levels := p.frames[frame]
	for top := area.Min.Y; top < area.Max.Y; top += band {
		rows := image.Rect(area.Min.X, top, area.Max.X, min(top+band, area.Max.Y))
		p.mu.Lock()
		p.convert(levels[0], rows, patch, at)
		levels.update(rows)
		p.mu.Unlock()
	}
}

func (p *Picture) convert(dst *image.RGBA, area image.Rectangle, patch *grid.Grid, at image.Point) {
	nextColour := 0
	if patch.Channels == 3 {
		nextColour = patch.Rows * patch.Cols
	}
	gain := 255 / p.white
	for y := area.Min.Y; y < area.Max.Y; y++ {
		out := dst.Pix[dst.PixOffset(area.Min.X, y):]
		start := (y-at.Y)*patch.Cols + area.Min.X - at.X
		for x := range area.Dx() {
			for c := range 3 {
				out[4*x+c] = quantize(gain * value(patch, start+x+c*nextColour))
			}
			out[4*x+3] = 255
		}
	}
}

func value(g *grid.Grid, i int) float32 {
	if g.Im == nil {
		return g.Re[i]
	}
	return float32(math.Hypot(float64(g.Re[i]), float64(g.Im[i])))
}

// quantize rounds and clips. NaN fails the comparison, and so is black.
func quantize(v float32) uint8 {
	if v > 0 {
		return uint8(min(v+0.5, 255))
	}
	return 0
}
