package picture

import (
	"image"
	"math"
)

// Draw paints what v sees of a frame into dst, which has v's size, and leaves the surroundings as they are.
// From 100% up the pixels are sharp squares; below that they are smoothed.
func (p *Picture) Draw(dst *image.RGBA, frame int, v Viewport) {
	levels := p.frames[frame]
	level := min(max(0, int(-math.Log2(v.Zoom()))), len(levels)-1)
	src, corner := levels[level], v.At(Point{})
	cols := taps(dst.Rect.Dx(), corner.X, v.Zoom(), p.size.X, level)
	rows := taps(dst.Rect.Dy(), corner.Y, v.Zoom(), p.size.Y, level)

	p.mu.RLock()
	defer p.mu.RUnlock()
	for _, y := range rows {
		out, upper, lower := row(dst, y.screen), row(src, y.first), row(src, y.second)
		for _, x := range cols {
			for c := range 4 {
				left, right := 4*x.first+c, 4*x.second+c
				above := x.mix(int(upper[left]), int(upper[right]))
				below := x.mix(int(lower[left]), int(lower[right]))
				out[4*x.screen+c] = uint8(y.mix(above, below) / (whole * whole))
			}
		}
	}
}

// whole is 1 in the fixed point of a tap's share.
const whole = 256

// tap says which two rows or columns of a level are mixed into one of the screen's.
type tap struct {
	screen, first, second int
	share                 int // of the second
}

func (t tap) mix(first, second int) int { return first*(whole-t.share) + second*t.share }

// taps covers one axis of the screen, whose edge is at start in an image of the given length.
func taps(screen int, start, zoom float64, length, level int) []tap {
	all := make([]tap, 0, screen)
	last := (length - 1) >> level
	for i := range screen {
		at := start + (float64(i)+0.5)/zoom
		switch {
		case at < 0 || at >= float64(length):
		case zoom >= 1:
			all = append(all, tap{screen: i, first: int(at), second: int(at)})
		default:
			first, share := math.Modf(max(0, math.Ldexp(at, -level)-0.5))
			all = append(all, tap{i, int(first), min(int(first)+1, last), int(share * whole)})
		}
	}
	return all
}
