package picture

import (
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
)

// Tone is the range of values that runs from black to white.
type Tone struct{ Black, White float32 }

// Windowed returns a part of t: level is its middle and window its width, both as fractions of t.
func (t Tone) Windowed(window, level float64) Tone {
	at := func(fraction float64) float32 { return t.Black + float32(fraction)*(t.White-t.Black) }
	return Tone{at(level - window/2), at(level + window/2)}
}

// Look is how values become colours.
type Look struct {
	Tone
	Minus Stack // is subtracted first, unless it is nil
	// Heat shows the size of a value, as the mean over its channels, in the black-body colour map.
	Heat bool
	// Channel, counted from 1, is shown alone, in grey. With 0, two channels are green and magenta, and three are red, green and blue.
	Channel int
	// Lift brightens faint values: the slope at black is 1 + Lift, and white stays white.
	Lift float32
}

// Errors returns the look of the distance from a reference, magnified.
func (l Look) Errors(reference *Picture, gain float64) Look {
	l.Tone, l.Minus, l.Heat = Tone{White: (l.White - l.Black) / float32(gain)}, Stack{reference}, true
	l.Lift = 0
	return l
}

// Difference returns the look of what differs from other, magnified, with zero as mid-grey.
func (l Look) Difference(other Stack, gain float64) Look {
	half := (l.White - l.Black) / float32(2*gain)
	l.Tone, l.Minus, l.Lift = Tone{-half, half}, other, 0
	return l
}

// Value returns the one that is shown a share of the way from black to white.
func (l Look) Value(share float32) float32 {
	return l.Black + (l.White-l.Black)*share/(1+l.Lift*(1-share))
}

// Colour returns that of a value.
func (l Look) Colour(value float32) color.RGBA {
	var pixel [4]uint8
	l.colour(pixel[:], row{{value}, {value}, {value}})
	return color.RGBA{pixel[0], pixel[1], pixel[2], pixel[3]}
}

var heat = sync.OnceValue(func() (table [256]color.NRGBA) {
	for i, c := range moreland.BlackBody().Palette(len(table)).Colors() {
		table[i] = color.NRGBAModel.Convert(c).(color.NRGBA)
	}
	return table
})

// colour may overwrite r.
func (l Look) colour(out []uint8, r row) {
	gain := 255 / (l.White - l.Black)
	offset, red := 0.5-gain*l.Black, r[0]
	green, blue := r[1][:len(red)], r[2][:len(red)]
	if l.Lift > 0 {
		for _, values := range r {
			for x, value := range values {
				share := max(value-l.Black, 0) / (l.White - l.Black)
				values[x] = l.Black + (l.White-l.Black)*share*(1+l.Lift)/(1+l.Lift*share)
			}
		}
	}
	if l.Heat {
		table := heat()
		for x := range red {
			c := table[quantize(gain*(abs(red[x])+abs(green[x])+abs(blue[x]))/3+offset)]
			*(*[4]uint8)(out[4*x:]) = [4]uint8{c.R, c.G, c.B, 0xff}
		}
		return
	}
	for x := range red {
		*(*[4]uint8)(out[4*x:]) = [4]uint8{quantize(gain*red[x] + offset), quantize(gain*green[x] + offset), quantize(gain*blue[x] + offset), 0xff}
	}
}

// channel returns the one that is shown as red, green or blue.
func (l Look) channel(primary, channels int) int {
	switch {
	case l.Channel > 0:
		return min(l.Channel, channels) - 1
	case channels == 3:
		return primary
	case channels == 2:
		return 1 - primary%2
	}
	return 0
}

func (l Look) dim(values []float32) {
	const brightness = 0.4
	for x, value := range values {
		share := min(max((value-l.Black)/(l.White-l.Black), 0), 1)
		values[x] = l.Value(brightness * share * (1 + l.Lift) / (1 + l.Lift*share))
	}
}

func abs(v float32) float32 { return float32(math.Abs(float64(v))) }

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
