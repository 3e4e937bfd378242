package stage

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/gui/internal/state"
	"resolvent/recon/grid"
)

// The inks of the Brush, which are the values of the mask.
const (
	Leave     = 0
	Automatic = 0.5
	Sharpen   = 1
)

const (
	brushRadius = 16  // in points
	maskSide    = 512 // the longer one, of a new mask; the engine stretches it over the picture
	kernelSide  = 48  // the most that a kernel takes on the screen, in points
)

// followMarks takes the mask and the kernels from the state, and reports whether they have changed.
func (s *Stage) followMarks(now state.Snapshot, f *form.Form) bool {
	var mask, kernels *grid.Grid
	if field := f.Mask(); field != nil {
		mask = field.Grid
	}
	if s.gesture != nil && s.gesture.painted {
		mask = s.mask
	}
	if run := now.Fresh(); run != nil && run.Result != nil {
		kernels = run.Grids["kernels"]
	}
	changed := mask != s.mask || kernels != s.kernels
	s.mask, s.kernels = mask, kernels
	return changed
}

// Mask returns the mask as it has been brushed.
func (s *Stage) Mask() *grid.Grid { return s.mask }

// paint draws a line between two points of the image. A stroke works on a copy, as runs and Undo refer to the mask before it.
func (s *Stage) paint(from, to picture.Point) {
	size := s.source.Picture.Area.Size()
	if !s.gesture.painted && s.mask == nil {
		shrink := max(1, float64(max(size.X, size.Y))/maskSide)
		rows, cols := int(math.Ceil(float64(size.Y)/shrink)), int(math.Ceil(float64(size.X)/shrink))
		s.mask = &grid.Grid{Frames: 1, Channels: 1, Rows: rows, Cols: cols, Re: slices.Repeat([]float32{Automatic}, rows*cols)}
	} else if !s.gesture.painted {
		s.mask = &grid.Grid{Frames: 1, Channels: 1, Rows: s.mask.Rows, Cols: s.mask.Cols, Re: slices.Clone(s.mask.Plane(0, 0))}
	}
	s.gesture.painted = true
	m, way := s.mask, to.Minus(from)
	cell := picture.Point{X: float64(size.X) / float64(m.Cols), Y: float64(size.Y) / float64(m.Rows)}
	radius := max(brushRadius*s.Density/s.Viewport.Zoom(), cell.X, cell.Y)
	for y := max(int((min(from.Y, to.Y)-radius)/cell.Y), 0); y < min(int((max(from.Y, to.Y)+radius)/cell.Y)+1, m.Rows); y++ {
		for x := range m.Cols {
			p := picture.Point{X: (float64(x) + 0.5) * cell.X, Y: (float64(y) + 0.5) * cell.Y}.Minus(from)
			along := min(max((p.X*way.X+p.Y*way.Y)/max(way.X*way.X+way.Y*way.Y, 1e-9), 0), 1)
			if math.Hypot(p.X-along*way.X, p.Y-along*way.Y) <= radius {
				m.Re[y*m.Cols+x] = s.Ink
			}
		}
	}
}

// drawMask tints what is to be sharpened blue, and what is to be left orange.
func (s *Stage) drawMask(dst *image.RGBA) {
	m, v := s.mask, &s.Viewport
	if m == nil {
		return
	}
	const opacity = 0.4
	blue, orange := [3]float32{0x30, 0x90, 0xff}, [3]float32{0xff, 0x80, 0x20}
	origin := v.At(picture.Point{X: 0.5, Y: 0.5})
	right, down := v.At(picture.Point{X: 1.5, Y: 0.5}).Minus(origin), v.At(picture.Point{X: 0.5, Y: 1.5}).Minus(origin)
	covered := v.Cover(v.Bounds).Intersect(dst.Rect)
	for y := covered.Min.Y; y < covered.Max.Y; y++ {
		for x := covered.Min.X; x < covered.Max.X; x++ {
			col := int(origin.X+float64(x)*right.X+float64(y)*down.X) * m.Cols / v.Bounds.Dx()
			row := int(origin.Y+float64(x)*right.Y+float64(y)*down.Y) * m.Rows / v.Bounds.Dy()
			tint, share := blue, 2*opacity*(min(max(m.Re[min(row, m.Rows-1)*m.Cols+min(col, m.Cols-1)], Leave), Sharpen)-Automatic)
			if share < 0 {
				tint, share = orange, -share
			}
			for c, value := range dst.Pix[dst.PixOffset(x, y):][:3] {
				dst.Pix[dst.PixOffset(x, y)+c] = uint8(float32(value) + share*(tint[c]-float32(value)))
			}
		}
	}
}

// drawKernels puts each at the middle of its part of the picture, on one scale of length and each with its own white.
func (s *Stage) drawKernels(dst *image.RGBA) {
	k, v := s.kernels, &s.Viewport
	if k == nil {
		return
	}
	width, height := float64(v.Bounds.Dx())/float64(k.Channels), float64(v.Bounds.Dy())/float64(k.Frames)
	side := int(min(kernelSide*s.Density, 0.4*v.Zoom()*min(width, height)))
	for i := range k.Frames * k.Channels {
		row, col := i/k.Channels, i%k.Channels
		corner := v.OnScreen(picture.Point{X: (float64(col) + 0.5) * width, Y: (float64(row) + 0.5) * height}).Pixel().Sub(image.Pt(side/2, side/2))
		if place := image.Rect(0, 0, side, side).Add(corner); place.Overlaps(dst.Rect) {
			kernel := picture.New(&grid.Grid{Frames: 1, Channels: 1, Rows: k.Rows, Cols: k.Cols, Re: k.Plane(row, col)})
			through := picture.Viewport{Bounds: kernel.Area.Rectangle, Orientation: v.Orientation}
			tile := picture.Thumbnail(through, picture.Stack{kernel}, picture.Look{Tone: kernel.Range()}, side)
			draw.DrawMask(dst, place.Add(image.Pt(side, side).Sub(tile.Rect.Max).Div(2)), tile, image.Point{}, image.NewUniform(color.Alpha{A: 0xd0}), image.Point{}, draw.Over)
		}
	}
}
