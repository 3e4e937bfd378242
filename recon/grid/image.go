package grid

import (
	"image"
	"image/color"
)

// FromImage returns m on a scale of 0 to 1, with one channel if it is grey and else three. Its opacity is left out.
func FromImage(m image.Image) *Grid {
	bounds, channels := m.Bounds(), 3
	if model := m.ColorModel(); model == color.GrayModel || model == color.Gray16Model {
		channels = 1
	}
	g := New(1, channels, bounds.Dy(), bounds.Dx())
	n := g.Rows * g.Cols
	for i := range n {
		c := straight(m.At(bounds.Min.X+i%g.Cols, bounds.Min.Y+i/g.Cols))
		for channel, value := range []uint16{c.R, c.G, c.B}[:channels] {
			g.Re[channel*n+i] = float32(value) / 0xffff
		}
	}
	return g
}

// straight returns a colour that is not multiplied by its opacity. The standard conversion multiplies and divides, which loses a transparent one.
func straight(c color.Color) color.NRGBA64 {
	switch with := c.(type) {
	case color.NRGBA:
		c = color.RGBA{R: with.R, G: with.G, B: with.B, A: 0xff}
	case color.NYCbCrA:
		c = with.YCbCr
	}
	return color.NRGBA64Model.Convert(c).(color.NRGBA64)
}

// ToImage returns the real part of g's first frame in 16 bits, clipped to 0 to 1.
// Three channels are red, green and blue. Of any other number, the first becomes a grey picture.
func (g *Grid) ToImage() image.Image {
	bounds, n := image.Rect(0, 0, g.Cols, g.Rows), g.Rows*g.Cols
	level := func(i int) uint16 {
		if value := g.Re[i]; value > 0 { // and so not NaN
			return uint16(min(value, 1)*0xffff + 0.5)
		}
		return 0
	}
	if g.Channels != 3 {
		m := image.NewGray16(bounds)
		for i := range n {
			m.SetGray16(i%g.Cols, i/g.Cols, color.Gray16{Y: level(i)})
		}
		return m
	}
	m := image.NewRGBA64(bounds)
	for i := range n {
		m.SetRGBA64(i%g.Cols, i/g.Cols, color.RGBA64{R: level(i), G: level(n + i), B: level(2*n + i), A: 0xffff})
	}
	return m
}
