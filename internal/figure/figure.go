// Package figure saves the pictures and plots of an experiment.
package figure

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
)

// Save writes each picture and plot of report as a PNG file in folder, and returns their paths.
// It replaces no file that is the same as spare.
func Save(report *recon.Report, folder, spare string) (paths []string, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	save := func(name string, write func(path string) error) error {
		path := filepath.Join(folder, name+".png")
		if document.SameFile(path, spare) {
			return fmt.Errorf("%s: that is the input, which is never replaced: choose another folder", path)
		}
		paths = append(paths, path)
		return write(path)
	}
	for _, picture := range report.Pictures {
		err := save(picture.Name, func(path string) error {
			_, err := imageio.Write(path, &imageio.File{Grid: picture.Image, Depth: 8})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	for i := range report.Plots {
		err := save(report.Plots[i].Name, func(path string) error {
			return imageio.Replace(path, func(w io.Writer) error { return render(w, report, i) })
		})
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// render draws the report's i-th plot.
func render(w io.Writer, report *recon.Report, i int) error {
	source, p := report.Plots[i], plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text, p.Legend.Top = source.Title, source.X, source.Y, true
	for n, curve := range source.Curves {
		var points plotter.XYs
		for j, x := range curve.X {
			if y := curve.Y[j]; (x > 0 || !source.LogX) && (y > 0 || !source.LogY) {
				points = append(points, plotter.XY{X: x, Y: y})
			}
		}
		line, err := plotter.NewLine(points)
		if err != nil {
			return err
		}
		line.Color, line.Dashes, line.Width = plotutil.DarkColors[n%len(plotutil.DarkColors)], plotutil.Dashes(n), vg.Points(1.2)
		p.Add(line)
		p.Legend.Add(curve.Name, line)
	}
	for axis, logarithmic := range map[*plot.Axis]bool{&p.X: source.LogX, &p.Y: source.LogY} {
		if logarithmic && axis.Max > 10*axis.Min { // a shorter range would have no labelled tick
			axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
		}
	}
	canvas := vgimg.NewWith(vgimg.UseWH(16*vg.Centimeter, 11*vg.Centimeter), vgimg.UseDPI(144))
	p.Draw(draw.Crop(draw.New(canvas), 6, -12, 6, -6))
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}
