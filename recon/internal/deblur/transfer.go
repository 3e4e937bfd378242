package deblur

import (
	"math"
	"slices"

	"resolvent/recon/internal/vec"
)

// A transfer turns stored values into light, and back. Beyond 0 and 1 it goes on smoothly, and NaN stays NaN.
type transfer interface {
	decode(values []float32)
	encode(values []float32)
}

// transfers returns the curve of each channel, given a Description's tables. Without those it is sRGB's.
func transfers(tables [][]float32, channels int) []transfer {
	curves := slices.Repeat([]transfer{srgb{}}, channels)
	for i := 0; i < channels && len(tables) > 0; i++ {
		if table := tables[i%len(tables)]; !isSRGB(table) {
			curves[i] = newTabulated(table)
		}
	}
	return curves
}

func isSRGB(table []float32) bool {
	const tolerance = 5e-4 // profiles hold the curve to 16 bits, and some at few points
	want := make([]float32, len(table))
	for i := range want {
		want[i] = float32(i) / float32(len(want)-1)
	}
	srgb{}.decode(want)
	vec.Add(want, -1, table)
	return len(table) > 16 && max(slices.Max(want), -slices.Min(want)) < tolerance
}

// srgb is a straight line up to a knee, and a power beyond.
type srgb struct{}

const knee, toe, gamma, offset = 0.04045, 12.92, 2.4, 0.055

func (srgb) decode(values []float32) {
	piecewise(values, knee, 1/toe, func(v []float32) {
		vec.Affine(v, 1/(1+offset), v, offset/(1+offset))
		vec.Pow(v, v, gamma)
	})
}

func (srgb) encode(values []float32) {
	piecewise(values, knee/toe, toe, func(v []float32) {
		vec.Pow(v, v, 1/gamma)
		vec.Affine(v, 1+offset, v, -offset)
	})
}

// piecewise multiplies values by slope, and from corner on follows curve, which must meet that line there.
func piecewise(values []float32, corner, slope float32, curve func([]float32)) {
	buffer := make([]float32, 2*min(len(values), vec.Chunk))
	for part := range slices.Chunk(values, vec.Chunk) {
		above, below := vec.Part(buffer, 0, len(part)), vec.Part(buffer, 1, len(part))
		vec.AtLeast(above, part, corner)
		vec.AtMost(below, part, corner)
		curve(above)
		vec.Affine(part, 0, part, -slope*corner) // what is not a number stays so
		vec.Accumulate(part, slope, below, 1, above)
	}
}

// tabulated is any rising curve. Its inverse is tabulated against the root of the light, in which it is nearly straight.
type tabulated struct{ light, stored []float32 }

func newTabulated(light []float32) tabulated {
	t, at := tabulated{light, make([]float32, 1<<14)}, 1
	for i := 1; i < len(t.stored); i++ {
		root := float32(i) / float32(len(t.stored)-1)
		for light[at] < root*root {
			at++
		}
		t.stored[i] = (float32(at) - (light[at]-root*root)/(light[at]-light[at-1])) / float32(len(light)-1)
	}
	return t
}

func (t tabulated) decode(values []float32) {
	for i, value := range values {
		if values[i] = value / toe; value > 0 {
			values[i] = interpolate(t.light, value)
		}
	}
}

func (t tabulated) encode(values []float32) {
	n := float32(len(t.light) - 1)
	top := max((1-t.light[len(t.light)-2])*n, 1/toe) // the slope at white
	for i, value := range values {
		switch {
		case value > 1:
			values[i] = 1 + (value-1)/top
		case value > 0:
			values[i] = interpolate(t.stored, float32(math.Sqrt(float64(value))))
		default:
			values[i] = value * toe
		}
	}
}

// interpolate reads a table that spans 0 to 1 at a positive x, and continues its last interval.
func interpolate(table []float32, x float32) float32 {
	x *= float32(len(table) - 1)
	i := int(min(x, float32(len(table)-2)))
	return table[i] + (x-float32(i))*(table[i+1]-table[i])
}
