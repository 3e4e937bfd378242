package picture

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"sync"

	"github.com/disintegration/imaging"
)

// Surround is what pictures are shown on. It is neutral, so as not to tint them.
var Surround = color.RGBA{R: 0x38, G: 0x38, B: 0x38, A: 0xff}

// Draw paints what v sees of s into dst, which is v's screen or a part of it.
// From 100% up the pixels are sharp squares; below that they are smoothed.
func Draw(dst *image.RGBA, v Viewport, s Stack, look Look) {
	draw.Draw(dst, dst.Rect, image.NewUniform(Surround), image.Point{}, draw.Src)
	level, seen := max(0, int(-math.Log2(v.Zoom()))), v.Visible()
	coarse := shrink(seen.Rectangle, level)
	screen := v.Cover(image.Rectangle{coarse.Min.Mul(1 << level), coarse.Max.Mul(1 << level)})
	if seen.Empty() || screen.Empty() {
		return
	}
	if look.Minus != nil {
		look.Minus = append(Stack{}, look.Minus.Cut(v.Cut)...)
	}
	pixels, filter := paint(s.Cut(v.Cut).within(seen), look, seen, level), imaging.Linear
	if v.Zoom() >= 1 {
		filter = imaging.NearestNeighbor
	}
	if size := v.Orientation.size(screen.Size()); size != pixels.Rect.Size() {
		pixels = imaging.Resize(pixels, size.X, size.Y, filter)
	}
	pixels = v.Orientation.apply(pixels)
	opaque, covered := &image.RGBA{Pix: pixels.Pix, Stride: pixels.Stride, Rect: screen}, v.Cover(v.Bounds).Intersect(screen)
	draw.Draw(dst, covered, opaque, covered.Min, draw.Src)
}

// Thumbnail returns all of v's bounds, within a square of that side.
func Thumbnail(v Viewport, s Stack, look Look, side int) *image.RGBA {
	v = v.Overview(side)
	dst := image.NewRGBA(image.Rectangle{Max: v.Screen})
	Draw(dst, v, s, look)
	return dst
}

// shrink returns the pixels of a level that hold r.
func shrink(r image.Rectangle, level int) image.Rectangle {
	return image.Rect(r.Min.X>>level, r.Min.Y>>level, (r.Max.X-1)>>level+1, (r.Max.Y-1)>>level+1)
}

// paint returns an area of one level in 8 bits. What no picture covers is zero.
func paint(s Stack, look Look, a Area, level int) *image.NRGBA {
	r, minus := shrink(a.Rectangle, level), look.Minus.within(a)
	dst := image.NewNRGBA(image.Rectangle{Max: r.Size()})
	const bandRows = 128
	var bands sync.WaitGroup
	for top := 0; top < r.Dy(); top += bandRows {
		bands.Go(func() {
			values, other := newRow(r.Dx()), newRow(r.Dx())
			for y := top; y < min(top+bandRows, r.Dy()); y++ {
				start := r.Min.Add(image.Pt(0, y))
				values.read(s, look, a.Frame, level, start)
				if look.Minus != nil {
					other.read(minus, look, a.Frame, level, start)
					values.subtract(other)
				}
				look.colour(dst.Pix[y*dst.Stride:], values)
			}
		})
	}
	bands.Wait()
	return dst
}

// row is red, green and blue values.
type row [3][]float32

func newRow(length int) row {
	return row{make([]float32, length), make([]float32, length), make([]float32, length)}
}

// read fills r from a point of a level on.
func (r row) read(s Stack, look Look, frame, level int, start image.Point) {
	for _, values := range r {
		clear(values)
	}
	for _, p := range s {
		g, corner := p.levels[min(level, len(p.levels)-1)], shrink(p.Area.Rectangle, level).Min
		shared := image.Rect(0, 0, g.Cols, g.Rows).Add(corner).Intersect(image.Rect(0, 0, len(r[0]), 1).Add(start))
		if shared.Empty() {
			continue
		}
		for c, values := range r {
			values = values[shared.Min.X-start.X:][:shared.Dx()]
			copy(values, g.Plane(frame-p.Area.Frame, look.channel(c, g.Channels))[(start.Y-corner.Y)*g.Cols+shared.Min.X-corner.X:])
			if p.dimmed && look.Minus == nil {
				look.dim(values)
			}
		}
	}
}

func (r row) subtract(other row) {
	for c, values := range r {
		for x, value := range other[c] {
			values[x] -= value
		}
	}
}
