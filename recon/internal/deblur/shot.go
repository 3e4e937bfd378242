package deblur

import (
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// shot is the input as the solver sees it: in the light in which it was blurred, with a range of about 1.
type shot struct {
	*grid.Grid
	wraps bool // the picture repeats beyond its edges
	survey
	judged  int             // the frame from which the blur is estimated
	blurred image.Rectangle // the part in which the noise is measured and the light is tried

	curves []transfer // of each channel; nil takes the stored values for light
	// pedestal, if above 0, has the solver see amplitudes: the roots of the light plus this.
	pedestal float32
	scale    float32
	amounts  *amountMap // how far write goes from the input; nil is all the way
	confined bool       // write keeps a result within the input's local range
}

// newShot takes the stored values for light.
func newShot(g *grid.Grid, wraps bool) *shot {
	return (&shot{Grid: g, wraps: wraps, blurred: image.Rect(0, 0, g.Cols, g.Rows)}).inLight(nil)
}

// blurredIn returns a shot that is known to be blurred only in an area.
func (s shot) blurredIn(area image.Rectangle) *shot {
	s.blurred = area
	return &s
}

// filled is the part of the solver's unit that a picture's range takes up.
const filled = 0.8

func (s shot) inLight(curves []transfer) *shot {
	s.curves, s.pedestal, s.scale = curves, 0, 1
	sample := s.lightSample()
	low, high := vec.Quantile(sample, 0.005), vec.Quantile(sample, 0.995)
	// Few stars on an even sky have no range between those quantiles, and a constant picture has none at all.
	const starRange = 20
	for _, scale := range []float32{max((high-low)/filled, (vec.Quantile(sample, 1)-low)/starRange), max(high, -high)} {
		if scale > 1e-30 && finite(scale) {
			s.scale = scale
			break
		}
	}
	return &s
}

// inAmplitudes scales by the ground, as the lamps above it have no bound.
func (s shot) inAmplitudes(pedestal float32) *shot {
	s.pedestal, s.scale = pedestal, float32(math.Sqrt(float64(s.ground()+pedestal)))/filled
	return &s
}

// finishing returns a shot whose write goes only that far from the input, and is confined or not.
func (s shot) finishing(d *amountMap, confined bool) *shot {
	s.amounts, s.confined = d, confined
	return &s
}

// ground returns the light of the bright parts of the picture, lamps aside. It is positive.
func (s *shot) ground() float32 {
	sample := s.lightSample()
	return max(vec.Quantile(sample, 0.95), 1e-4*vec.Quantile(sample, 1), 1e-20)
}

// lightSample returns the light of a few thousand finite values.
func (s *shot) lightSample() (sample []float32) {
	count := min(len(s.Re), 8191)
	for i := range count {
		if value := s.Re[int64(i)*int64(len(s.Re))/int64(count)]; finite(value) {
			sample = append(sample, value)
		}
	}
	if s.curves != nil {
		s.curves[s.Channels/2].decode(sample)
	}
	return sample
}

func (s *shot) bounds() image.Rectangle { return image.Rect(0, 0, s.Cols, s.Rows) }

// coloured says that the solver's image is in opponent colours.
func (s *shot) coloured() bool { return s.Channels == 3 }

// unit is what a channel is divided by. Colour takes √3 more, so that its brightness is the mean of the channels.
func (s *shot) unit() float32 {
	if s.coloured() {
		return s.scale * float32(math.Sqrt(3))
	}
	return s.scale
}

// convert turns a channel's stored values into the solver's.
func (s *shot) convert(values []float32, channel int) {
	if s.curves != nil {
		s.curves[channel].decode(values)
	}
	if s.pedestal > 0 {
		const faintest = 0.05 // of the pedestal; noise may take the light below zero, and a count is not negative
		for i, light := range values {
			if values[i] = max(light+s.pedestal, faintest*s.pedestal); !usable(light) {
				values[i] = float32(math.NaN())
			}
		}
		vec.Sqrt(values, values)
	}
	vec.Scale(values, 1/s.unit(), values)
}

// converted is convert for one value of the middle channel.
func (s *shot) converted(value float32) float32 {
	values := []float32{value}
	s.convert(values, s.Channels/2)
	return values[0]
}

// restore undoes convert.
func (s *shot) restore(values []float32, channel int) {
	vec.Scale(values, s.unit(), values)
	if s.pedestal > 0 {
		vec.AtLeast(values, values, 0)
		vec.Mul(values, values, values)
		vec.Affine(values, 1, values, -s.pedestal)
		vec.AtLeast(values, values, 0)
	}
	if s.curves != nil {
		s.curves[channel].encode(values)
	}
}

// read fills planes with the channels of an area of one frame, continued beyond the picture's edges.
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
			s.convert(line, channel)
			holes = holes || !finite(float32(vec.Dot(line, line)))
		}
	}
	for channel := 0; holes && channel < s.Channels; channel++ {
		fillHoles(vec.Part(planes, channel, n), mask, width, usable)
	}
}

// brightness returns the first plane of the solver's image of an area, and 1 where that was observed, else 0.
func (s *shot) brightness(frame int, area image.Rectangle, arena *vec.Arena) (plane, seen []float32) {
	n := area.Dx() * area.Dy()
	planes, seen := arena.Floats(s.Channels*n), arena.Floats(n)
	vec.Fill(seen, 1)
	s.read(planes, seen, frame, area)
	if s.coloured() {
		linop.Colour{}.Adjoint(planes, planes)
	}
	return planes[:n], seen
}

// nearest returns the index within n that stands in for i.
func (s *shot) nearest(i, n int) int {
	if s.wraps {
		return (i%n + n) % n
	}
	return min(max(i, 0), n-1)
}

// write puts a part of the solver's image x, which covers a tile's area, into dst with its top left corner at to.
func (s *shot) write(dst *grid.Grid, to image.Point, x []float32, t tile, part image.Rectangle) {
	width, area := part.Dx(), t.area
	lines, inputShares := make([]float32, s.Channels*width), make([]float32, width)
	for row := range part.Dy() {
		partly := s.amounts.inputShares(inputShares, part.Min.Y+row, part.Min.X)
		start := (part.Min.Y+row-area.Min.Y)*area.Dx() + part.Min.X - area.Min.X
		for channel := range s.Channels {
			copy(vec.Part(lines, channel, width), x[channel*area.Dx()*area.Dy()+start:])
		}
		if s.coloured() {
			linop.Colour{}.Forward(lines, lines)
		}
		for channel := range s.Channels {
			line := vec.Part(lines, channel, width)
			if s.restore(line, channel); s.confined {
				s.confine(line, s.Plane(t.frame, channel), part.Min.Y+row, part.Min.X)
			}
			if partly {
				mixInput(line, s.Plane(t.frame, channel)[(part.Min.Y+row)*s.Cols+part.Min.X:], inputShares)
			}
			copy(dst.Plane(0, channel)[(to.Y+row)*dst.Cols+to.X:], line)
		}
	}
}

func finite(x float32) bool { return x >= -math.MaxFloat32 && x <= math.MaxFloat32 }
