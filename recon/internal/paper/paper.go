// Package paper repeats the published experiments with the engine's own parts.
package paper

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// Experiment is the numerical section of one paper.
type Experiment struct {
	param.Entry
	// Run uses input in place of the paper's picture, or a built-in scene if it is nil.
	Run func(ctx context.Context, input *grid.Grid, reporter *task.Reporter) (*Report, error)
}

// Experiments is the catalogue.
var Experiments = []*Experiment{spa, nam, cpalm, bcvmfb, asap}

// Report is what an experiment found.
type Report struct {
	Tables   []Table
	Notes    []string
	Pictures []Picture
	Plots    []Plot
}

// Table has a heading for each column.
type Table struct {
	Title   string
	Columns []string
	Rows    [][]string
}

// Picture is an image on a scale of 0 to 1, with a name fit for a file.
type Picture struct {
	Name  string
	Image *grid.Grid
}

// Plot is a few curves, with a name fit for a file.
type Plot struct {
	Name, Title, X, Y string
	LogX, LogY        bool
	Curves            []Curve
}

// Curve is one line of a plot.
type Curve struct {
	Name string
	X, Y []float64
}

func (c *Curve) add(x, y float64) { c.X, c.Y = append(c.X, x), append(c.Y, y) }

// add appends a row. Floating-point numbers get four significant digits.
func (t *Table) add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = fmt.Sprint(cell)
		if number, ok := cell.(float64); ok {
			row[i] = fmt.Sprintf("%.4g", number)
		}
	}
	t.Rows = append(t.Rows, row)
}

// maxPixels keeps an experiment of thousands of iterations within minutes.
const maxPixels = 1 << 20

// testPicture returns input in grey on a scale of 0 to 1, or builtIn if input is nil.
func testPicture(input *grid.Grid, builtIn func() *grid.Grid) (*grid.Grid, error) {
	if input == nil {
		return scene.Grey(builtIn()), nil
	}
	if input.Im != nil || input.Frames > 1 || min(input.Rows, input.Cols) < 16 || input.Rows*input.Cols > maxPixels {
		return nil, errors.New("the experiment needs one real picture, from 16 × 16 to 1024 × 1024 pixels")
	}
	grey := scene.Grey(input)
	if energy := vec.Dot(grey.Re, grey.Re); !(energy > 0) || math.IsInf(energy, 0) {
		return nil, errors.New("the picture is black, or holds NaN or infinity")
	}
	vec.Scale(grey.Re, 1/max(1, slices.Max(grey.Re)), grey.Re)
	return grey, nil
}

func relativeError(x, truth []float32) float64 {
	difference := make([]float32, len(x))
	vec.Combine(difference, 1, x, -1, truth)
	return math.Sqrt(vec.Dot(difference, difference) / vec.Dot(truth, truth))
}

// like returns a picture of model's shape with a copy of these values.
func like(model *grid.Grid, name string, values []float32) Picture {
	g := grid.New(1, 1, model.Rows, model.Cols)
	copy(g.Re, values)
	return Picture{name, g}
}
