package figure

import (
	"image"
	"image/color"
	"image/draw"
	"strconv"

	"resolvent/gui/internal/picture"
)

// ColourBar fills r with the colours of a look, the highest at the top, and writes three of their values to its right.
func ColourBar(dst *image.RGBA, r image.Rectangle, look picture.Look, textSize float64, ink color.Color) {
	value := func(share float32) float32 { return look.Value(1 - share) }
	draw.Draw(dst, r, image.NewUniform(ink), image.Point{}, draw.Src)
	inner := r.Inset(1)
	for y := inner.Min.Y; y < inner.Max.Y; y++ {
		colour := look.Colour(value(float32(y-inner.Min.Y) / float32(max(inner.Dy()-1, 1))))
		draw.Draw(dst, image.Rect(inner.Min.X, y, inner.Max.X, y+1), image.NewUniform(colour), image.Point{}, draw.Src)
	}
	p := newPen(dst, textSize, ink)
	for _, share := range []float32{0, 0.5, 1} {
		y := r.Min.Y + p.size/2 + int(share*float32(r.Dy()-p.size))
		p.write(strconv.FormatFloat(float64(value(share)), 'g', 3, 32), r.Max.X+p.size/3, y)
	}
}
