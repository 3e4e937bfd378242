package figure

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"strconv"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

// Curve is the objective of one run against time.
type Curve struct {
	Trace  []recon.TracePoint
	Colour color.Color
}

// palette can be told apart on light and dark ground.
var palette = []uint32{
	0x3d9bf0, 0xf0932b, 0x3fb86a, 0xe8564f, 0xa985e0, 0x2cc0c4, 0xe57ec0, 0xc9bd2a, 0xb0826a, 0x9aa3ad, 0x5563e8, 0x6f8f1f, 0xc2307c, 0x1f8578,
}

// Colour returns the colour of the i-th curve.
func Colour(i int) color.Color {
	rgb := palette[i%len(palette)]
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

// axis maps values to pixels. It is logarithmic if they are positive and span two decades.
type axis struct {
	low, high float64
	from, to  int
}

func (a *axis) include(v float64) { a.low, a.high = min(a.low, v), max(a.high, v) }

func (a *axis) logarithmic() bool { return a.low > 0 && a.high > 100*a.low }

func (a *axis) pixel(v float64) float64 {
	share := (v - a.low) / (a.high - a.low)
	switch {
	case a.high == a.low:
		share = 0.5
	case a.logarithmic():
		share = math.Log(v/a.low) / math.Log(a.high/a.low)
	}
	return float64(a.from) + share*float64(a.to-a.from)
}

// ticks returns up to about most round values.
func (a *axis) ticks(most int) (values []float64) {
	if a.logarithmic() {
		step := math.Ceil(math.Log10(a.high/a.low) / float64(most))
		for power := math.Ceil(math.Log10(a.low)); power <= math.Log10(a.high); power += step {
			values = append(values, math.Pow(10, power))
		}
		return values
	}
	rough := (a.high - a.low) / float64(most)
	if rough <= 1e-6*math.Abs(a.high) {
		return []float64{a.high}
	}
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < rough {
			step *= factor
		}
	}
	for i := math.Ceil(a.low / step); i*step <= a.high; i++ {
		values = append(values, i*step)
	}
	if len(values) < 2 { // one would give no scale
		return a.ticks(most + 1)
	}
	return values
}

// Plot draws the curves over what dst holds, with text of the given size and colour.
func Plot(dst *image.RGBA, curves []Curve, textSize float64, ink color.Color) {
	p, r := newPen(dst, textSize, ink), dst.Rect.Inset(int(textSize/2))
	x, y := axis{low: math.Inf(1), high: math.Inf(-1)}, axis{low: math.Inf(1), high: math.Inf(-1)}
	each(curves, func(_ int, point recon.TracePoint) {
		x.include(point.Seconds)
		y.include(point.Objective)
	})
	y.from, y.to = r.Max.Y-p.size*3/2, r.Min.Y+2*p.size
	if x.low > x.high || y.from <= y.to {
		return
	}
	p.write("Objective against time", r.Min.X, r.Min.Y+p.size/2, 0)
	if len(curves) == 1 || !x.logarithmic() {
		x.low = 0
	}

	label := func(v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }
	rule := func(line image.Rectangle) {
		draw.DrawMask(dst, line, image.NewUniform(ink), image.Point{}, image.NewUniform(color.Alpha{A: 0x38}), image.Point{}, draw.Over)
	}
	levels := y.ticks(max(3, (y.from-y.to)/(3*p.size)))
	x.from, x.to = r.Min.X, r.Max.X-p.size
	for _, v := range levels {
		x.from = max(x.from, r.Min.X+p.width(label(v))+p.size/2)
	}
	for _, v := range levels {
		at := int(y.pixel(v))
		rule(image.Rect(x.from, at, x.to, at+1))
		p.write(label(v), x.from-p.size/2, at, 1)
	}
	for _, v := range x.ticks(max(3, (x.to-x.from)/(5*p.size))) {
		at := int(x.pixel(v))
		rule(image.Rect(at, y.to, at+1, y.from))
		p.write(label(v)+" s", at, r.Max.Y-p.size/2, 0.5)
	}

	lines := make([][]picture.Point, len(curves))
	each(curves, func(i int, point recon.TracePoint) {
		lines[i] = append(lines[i], picture.Point{X: x.pixel(point.Seconds), Y: y.pixel(point.Objective)})
	})
	for i, line := range lines {
		if len(line) == 1 {
			line = append(line, line[0]) // a dot
		}
		Stroke(dst, line, textSize/6, curves[i].Colour)
	}
}

// each visits the points that can be drawn.
func each(curves []Curve, visit func(curve int, point recon.TracePoint)) {
	for i, curve := range curves {
		for _, point := range curve.Trace {
			if !math.IsNaN(point.Objective) && !math.IsInf(point.Objective, 0) {
				visit(i, point)
			}
		}
	}
}
