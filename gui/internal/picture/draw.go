package picture

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"runtime"
	"sync"
)

// bandPixels is about as much as is worth a thread.
const bandPixels = 100_000

// Surround is what pictures are shown on. It is neutral, so as not to tint them.
var Surround = color.RGBA{R: 0x38, G: 0x38, B: 0x38, A: 0xff}

// Draw paints what v sees of s into dst, which is v's screen or a part of it.
// From 100% up the pixels are sharp squares; below that they are smoothed.
func Draw(dst *image.RGBA, v Viewport, s Stack, t Tone) { DrawDifference(dst, v, s, nil, t) }

// DrawDifference is like Draw, for s minus other.
func DrawDifference(dst *image.RGBA, v Viewport, s, other Stack, t Tone) {
	var wait sync.WaitGroup
	r := dst.Rect
	bands := min(runtime.GOMAXPROCS(0), 1+r.Dx()*r.Dy()/bandPixels)
	for i := range bands {
		band := image.Rect(r.Min.X, r.Min.Y+i*r.Dy()/bands, r.Max.X, r.Min.Y+(i+1)*r.Dy()/bands)
		wait.Go(func() { drawBand(dst.SubImage(band).(*image.RGBA), v, s, other, t) })
	}
	wait.Wait()
}

func drawBand(dst *image.RGBA, v Viewport, s, other Stack, t Tone) {
	draw.Draw(dst, dst.Rect, image.NewUniform(Surround), image.Point{}, draw.Src)
	lit := v.Cover(v.Bounds).Intersect(dst.Rect)
	first, second := newScanner(v, s, lit), newScanner(v, other, lit)
	gain := 255 / (t.White - t.Black)
	offset := 0.5 - gain*t.Black
	for y := lit.Min.Y; y < lit.Max.Y; y++ {
		line := first.scan(y)
		if other != nil {
			for c, values := range second.scan(y) {
				for x, value := range values {
					line[c][x] -= value
				}
			}
		}
		out := dst.Pix[dst.PixOffset(lit.Min.X, y):]
		red := line[0]
		green, blue := line[1][:len(red)], line[2][:len(red)]
		for x := range red {
			pixel := out[4*x : 4*x+3]
			pixel[0], pixel[1], pixel[2] = quantize(gain*red[x]+offset), quantize(gain*green[x]+offset), quantize(gain*blue[x]+offset)
		}
	}
}

// Thumbnail returns the largest square in the middle of p's middle frame.
func Thumbnail(p *Picture, t Tone, side int) *image.RGBA {
	dst, a := image.NewRGBA(image.Rect(0, 0, side, side)), p.Area
	length := min(a.Dx(), a.Dy())
	square := image.Rect(0, 0, length, length).Add(a.Min).Add(image.Pt(a.Dx()-length, a.Dy()-length).Div(2))
	Draw(dst, Viewport{Bounds: square, Frame: a.Frame + a.Frames/2, Screen: dst.Rect.Max}, Stack{p}, t)
	return dst
}

// quantize clips. NaN fails the comparison, and so is black.
func quantize(v float32) uint8 {
	switch {
	case v >= 255:
		return 255
	case v > 0:
		return uint8(v)
	}
	return 0
}

// scanner resamples a stack, a row of the screen at a time.
type scanner struct {
	line    [3][]float32
	left    int // the screen's column of line's first value
	sources []source
}

type source struct {
	planes     [3][]float32
	width      int
	screen     image.Rectangle
	cols, rows []tap
	sharp      bool
}

// tap says which two rows or columns of a level are mixed into one of the screen's.
type tap struct {
	first, second int32
	share         float32 // of the second
}

func newScanner(v Viewport, s Stack, lit image.Rectangle) *scanner {
	sc := &scanner{left: lit.Min.X}
	for c := range sc.line {
		sc.line[c] = make([]float32, lit.Dx())
	}
	corner, scale := v.At(Point{}), v.scale()
	for _, p := range s.within(v.Visible()) {
		level := min(max(0, int(-math.Log2(v.Zoom()))), len(p.levels)-1)
		g, screen := p.levels[level], v.Cover(p.Area.Rectangle).Intersect(lit)
		src := source{width: g.Cols, screen: screen, sharp: v.Zoom() >= 1}
		for c := range src.planes {
			if src.planes[c] = g.Plane(v.Frame-p.Area.Frame, 0); g.Channels == 3 {
				src.planes[c] = g.Plane(v.Frame-p.Area.Frame, c)
			}
		}
		src.cols = src.taps(screen.Min.X, screen.Max.X, corner.X-float64(p.Area.Min.X), scale.X, g.Cols, level)
		src.rows = src.taps(screen.Min.Y, screen.Max.Y, corner.Y-float64(p.Area.Min.Y), scale.Y, g.Rows, level)
		sc.sources = append(sc.sources, src)
	}
	return sc
}

// taps covers a span of one axis of the screen, whose edge is at start in the picture.
func (s source) taps(from, to int, start, scale float64, length, level int) []tap {
	all := make([]tap, 0, to-from)
	for i := from; i < to; i++ {
		at := math.Ldexp(start+(float64(i)+0.5)/scale, -level)
		if !s.sharp {
			at -= 0.5
		}
		first, share := math.Modf(min(max(at, 0), float64(length-1)))
		all = append(all, tap{int32(first), int32(min(int(first)+1, length-1)), float32(share)})
	}
	return all
}

func (sc *scanner) scan(y int) [3][]float32 {
	for _, values := range sc.line {
		clear(values)
	}
	for i := range sc.sources {
		s := &sc.sources[i]
		if y < s.screen.Min.Y || y >= s.screen.Max.Y {
			continue
		}
		row := s.rows[y-s.screen.Min.Y]
		for c, plane := range s.planes {
			out := sc.line[c][s.screen.Min.X-sc.left:][:len(s.cols)]
			upper, lower := plane[int(row.first)*s.width:][:s.width], plane[int(row.second)*s.width:][:s.width]
			if s.sharp {
				for x, col := range s.cols {
					out[x] = upper[col.first]
				}
				continue
			}
			for x, col := range s.cols {
				above := upper[col.first] + col.share*(upper[col.second]-upper[col.first])
				below := lower[col.first] + col.share*(lower[col.second]-lower[col.first])
				out[x] = above + row.share*(below-above)
			}
		}
	}
	return sc.line
}
