package deblur

import (
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// shot is the input as the solver sees it: in the light in which it was blurred, with a range of about 1,
// and colour as brightness and two differences.
type shot struct {
	*grid.Grid
	linear bool // the grid is sRGB, and is to be decoded
	wraps  bool // the picture repeats beyond its edges
	scale  float32
	// ceiling is the stored value from which a channel counts as clipped.
	ceiling float32
	judged  int // the frame from which the blur is estimated
}

func newShot(g *grid.Grid, linear, wraps bool) *shot {
	s := &shot{Grid: g, linear: linear, wraps: wraps, scale: 1, ceiling: white}
	var sample []float32
	for i := range min(len(g.Re), 8191) {
		if value := g.Re[int64(i)*int64(len(g.Re))/int64(min(len(g.Re), 8191))]; finite(value) {
			sample = append(sample, value)
		}
	}
	if vec.Quantile(sample, 1) > 1 {
		s.ceiling = math.MaxFloat32 // floating point, in units of its own
	}
	if linear {
		decode(sample)
	}
	low, high := vec.Quantile(sample, 0.005), vec.Quantile(sample, 0.995)
	// Few stars on an even sky have no range between those quantiles, and a constant picture has none at all.
	for _, scale := range []float32{max((high-low)/0.8, (vec.Quantile(sample, 1)-low)/20), max(high, -high)} {
		if scale > 1e-30 && finite(scale) {
			s.scale = scale
			break
		}
	}
	return s
}

func (s *shot) bounds() image.Rectangle { return image.Rect(0, 0, s.Cols, s.Rows) }

// gains says how much harder each plane is regularized than brightness.
func (s *shot) gains() []float32 {
	if s.Channels == 3 {
		return []float32{1, 2, 2}
	}
	return nil
}

// read fills planes with an area of one frame, continued beyond the picture's edges.
// It clears the mask, which may be nil, where a pixel is not a number.
func (s *shot) read(planes, mask []float32, frame int, area image.Rectangle) {
	n, width := area.Dx()*area.Dy(), area.Dx()
	inside, holes := area.Intersect(s.bounds()), false
	for row := range area.Dy() {
		for channel := range s.Channels {
			source := vec.Part(s.Plane(frame, channel), s.nearest(area.Min.Y+row, s.Rows), s.Cols)
			line := vec.Part(planes[channel*n:], row, width)
			for col := 0; col < width; col++ {
				if area.Min.X+col == inside.Min.X && !inside.Empty() {
					col += copy(line[col:], source[inside.Min.X:inside.Max.X]) - 1
				} else {
					line[col] = source[s.nearest(area.Min.X+col, s.Cols)]
				}
			}
			if s.linear {
				decode(line)
			}
			vec.Scale(line, 1/s.scale, line)
			holes = holes || !finite(float32(vec.Dot(line, line)))
		}
	}
	for channel := 0; holes && channel < s.Channels; channel++ {
		fillHoles(vec.Part(planes, channel, n), mask, width, usable)
	}
	if s.Channels == 3 {
		mix(planes, n, opponent)
	}
}

// nearest returns the index within n that stands in for i.
func (s *shot) nearest(i, n int) int {
	if s.wraps {
		return (i%n + n) % n
	}
	return min(max(i, 0), n-1)
}

// write undoes read: it puts part of planes, which cover area, into dst with its top left corner at to.
func (s *shot) write(dst *grid.Grid, to image.Point, planes []float32, area, part image.Rectangle) {
	width := part.Dx()
	lines := make([]float32, s.Channels*width)
	for row := range part.Dy() {
		start := (part.Min.Y+row-area.Min.Y)*area.Dx() + part.Min.X - area.Min.X
		for channel := range s.Channels {
			vec.Scale(vec.Part(lines, channel, width), s.scale, planes[channel*area.Dx()*area.Dy()+start:])
		}
		if s.Channels == 3 {
			mix(lines, width, primary)
		}
		if s.linear {
			encode(lines)
		}
		for channel := range s.Channels {
			copy(dst.Plane(0, channel)[(to.Y+row)*dst.Cols+to.X:], vec.Part(lines, channel, width))
		}
	}
}

func finite(x float32) bool { return x >= -math.MaxFloat32 && x <= math.MaxFloat32 }
