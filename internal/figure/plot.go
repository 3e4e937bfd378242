package figure

import (
	"image"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"resolvent/recon"
)

const (
	width, height = 22 * vg.Centimeter, 11 * vg.Centimeter
	legendWidth   = 6.5 * vg.Centimeter // beside the curves, so that it hides none
	mostMarked    = 12                  // a curve of so few points has a mark on each
)

// render draws a plot as a PNG file.
func render(w io.Writer, source recon.Plot) error {
	const ticks = 7
	p, lines := newPlot(source, ticks, ticks, color.Gray{Y: 225})
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.TextStyle.Font.Size, legend.Padding = true, true, vg.Points(10), vg.Points(3)
	for n, line := range lines {
		line.Color, line.Dashes, line.Width = plotutil.DarkColors[n%len(plotutil.DarkColors)], plotutil.Dashes(n), vg.Points(1.2)
		if len(line.XYs) <= mostMarked {
			p.Add(&plotter.Scatter{XYs: line.XYs, GlyphStyle: draw.GlyphStyle{Color: line.Color, Radius: vg.Points(2.5), Shape: draw.CircleGlyph{}}})
		}
		legend.Add(source.Curves[n].Name, line)
	}
	file := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(144))
	canvas := draw.New(file)
	p.Draw(draw.Crop(canvas, 6, -legendWidth, 6, -6))
	legend.Draw(draw.Crop(canvas, width-legendWidth+8, 0, 0, -24))
	_, err := vgimg.PngCanvas{Canvas: file}.WriteTo(w)
	return err
}

// Inset returns a plot on a transparent background and with no legend, for a caller that shows the curves' colours itself. Sizes are in pixels.
func Inset(source recon.Plot, colours []color.Color, size image.Point, textSize float64, ink color.Color) image.Image {
	text, faint := vg.Length(textSize), color.NRGBAModel.Convert(ink).(color.NRGBA)
	faint.A /= 4
	p, lines := newPlot(source, max(3, size.X/int(6*textSize)), max(3, size.Y/int(4*textSize)), faint)
	p.BackgroundColor = color.Transparent
	for _, style := range []*draw.TextStyle{&p.Title.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label} {
		style.Font.Variant, style.Font.Size, style.Color = "Sans", text, ink
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Padding = color.Transparent, color.Transparent, 1, 0
	}
	for n, line := range lines {
		line.Color, line.Width = colours[n], text/6
	}
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(size.X), vg.Length(size.Y)), vgimg.UseDPI(int(vg.Inch)), vgimg.UseBackgroundColor(color.Transparent))
	p.Draw(draw.Crop(draw.New(canvas), text/2, -text, text/4, -text/4))
	return canvas.Image()
}

// newPlot returns a plot with up to so many ticks on each axis, and its lines for the caller to colour.
func newPlot(source recon.Plot, across, up int, gridColour color.Color) (p *plot.Plot, lines []*plotter.Line) {
	p, grid := plot.New(), plotter.NewGrid()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = source.Title, source.X, source.Y
	grid.Horizontal.Color, grid.Vertical.Color = gridColour, gridColour
	p.Add(grid)
	for _, curve := range source.Curves {
		lines = append(lines, &plotter.Line{XYs: visible(curve, source)})
		p.Add(lines[len(lines)-1])
	}
	scale(&p.X, source.LogX, across)
	scale(&p.Y, source.LogY, up)
	return p, lines
}

func scale(axis *plot.Axis, logarithmic bool, most int) {
	ticks := evenTicks
	if logarithmic && axis.Max > axis.Min {
		axis.Scale, ticks = plot.LogScale{}, logTicks
	}
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) []plot.Tick { return ticks(low, high, most) })
}

// visible leaves out the points that the plot's axes cannot show.
func visible(curve recon.Curve, source recon.Plot) (points plotter.XYs) {
	for i, x := range curve.X {
		if y := curve.Y[i]; !math.IsNaN(x+y) && !math.IsInf(x+y, 0) && (x > 0 || !source.LogX) && (y > 0 || !source.LogY) {
			points = append(points, plotter.XY{X: x, Y: y})
		}
	}
	return points
}

// evenTicks labels the multiples of 1, 2 or 5 times a power of ten.
func evenTicks(low, high float64, most int) (ticks []plot.Tick) {
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / float64(most)))))
	for _, factor := range []float64{2, 2.5, 2} {
		if high-low > float64(most)*step {
			step *= factor
		}
	}
	for i := range most + 1 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 6, 64)})
		}
	}
	return ticks
}

// logTicks labels the powers of ten, and more digits where the axis spans few of those.
func logTicks(low, high float64, most int) (ticks []plot.Tick) {
	span := high / low
	if span < 3 {
		return evenTicks(low, high, most)
	}
	stride := int(math.Log10(span))/(most+1) + 1 // between the powers that are labelled
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit < 10; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 && power%stride == 0 || span < 100 && (digit == 2 || digit == 5) || span < 10 && digit == 3 {
				tick.Label = strconv.FormatFloat(tick.Value, 'g', 6, 64)
			}
			if tick.Value >= low && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
