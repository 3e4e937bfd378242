package figure

import (
	"image"
	"image/color"
	"image/draw"
	"slices"

	"resolvent/internal/figure"
	"resolvent/recon"
)

// Curve is the objective of one run against time.
type Curve struct {
	Trace  []recon.TracePoint
	Colour color.Color
}

// palette can be told apart on a light and a dark background.
var palette = []uint32{
	0x3d9bf0, 0xf0932b, 0x3fb86a, 0xe8564f, 0xa985e0, 0x2cc0c4, 0xe57ec0, 0xc9bd2a, 0xb0826a, 0x9aa3ad, 0x5563e8, 0x6f8f1f, 0xc2307c, 0x1f8578,
}

// Colour returns the colour of the i-th curve.
func Colour(i int) color.Color {
	rgb := palette[i%len(palette)]
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

// Plot draws the curves over what dst holds, with text of the given size and colour.
// An axis is logarithmic if its values are positive and span two decades.
func Plot(dst *image.RGBA, curves []Curve, textSize float64, ink color.Color) {
	source := recon.Plot{Title: "Objective against seconds"}
	var colours []color.Color
	var seconds, objectives []float64
	for _, curve := range curves {
		first := len(seconds)
		for _, point := range curve.Trace {
			seconds, objectives = append(seconds, point.Seconds), append(objectives, point.Objective)
		}
		source.Curves, colours = append(source.Curves, recon.Curve{X: seconds[first:], Y: objectives[first:]}), append(colours, curve.Colour)
	}
	if len(seconds) < 2 || float64(min(dst.Rect.Dx(), dst.Rect.Dy())) < 5*textSize || textSize < 1 {
		return
	}
	wide := func(values []float64) bool {
		return slices.Min(values) > 0 && slices.Max(values) > 100*slices.Min(values)
	}
	source.LogX, source.LogY = len(curves) > 1 && wide(seconds), wide(objectives)
	draw.Draw(dst, dst.Rect, figure.Inset(source, colours, dst.Rect.Size(), textSize, ink), image.Point{}, draw.Over)
}
