package figure

import (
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
	p, legend, lines := plot.New(), plot.NewLegend(), plotter.NewGrid()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = source.Title, source.X, source.Y
	legend.Top, legend.Left, legend.TextStyle.Font.Size, legend.Padding = true, true, vg.Points(10), vg.Points(3)
	lines.Horizontal.Color, lines.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(lines)
	for n, curve := range source.Curves {
		points := visible(curve, source)
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return err
		}
		line.Color, line.Dashes, line.Width = plotutil.DarkColors[n%len(plotutil.DarkColors)], plotutil.Dashes(n), vg.Points(1.2)
		marks.Color, marks.Shape = line.Color, draw.CircleGlyph{}
		if p.Add(line); len(points) <= mostMarked {
			p.Add(marks)
		}
		legend.Add(curve.Name, line)
	}
	for axis, logarithmic := range map[*plot.Axis]bool{&p.X: source.LogX, &p.Y: source.LogY} {
		if axis.Tick.Marker = plot.TickerFunc(evenTicks); logarithmic && axis.Max > axis.Min {
			axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
		}
	}
	image := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(144))
	canvas := draw.New(image)
	p.Draw(draw.Crop(canvas, 6, -legendWidth, 6, -6))
	legend.Draw(draw.Crop(canvas, width-legendWidth+8, 0, 0, -24))
	_, err := vgimg.PngCanvas{Canvas: image}.WriteTo(w)
	return err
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
func evenTicks(low, high float64) (ticks []plot.Tick) {
	const most = 7
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / most))))
	for _, factor := range []float64{2, 2.5, 2} {
		if high-low > most*step {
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
func logTicks(low, high float64) (ticks []plot.Tick) {
	span := high / low
	if span < 3 {
		return evenTicks(low, high)
	}
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit < 10; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 || span < 100 && (digit == 2 || digit == 5) || span < 10 && digit == 3 {
				tick.Label = strconv.FormatFloat(tick.Value, 'g', 6, 64)
			}
			if tick.Value >= low && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
