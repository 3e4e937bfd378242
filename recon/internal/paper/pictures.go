package paper

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/vec"
)

// A picture for an experiment has no side under leastSide, and no more pixels than a square of mostSide.
const leastSide, mostSide = 16, 1024

// testPicture returns input in grey on a scale of 0 to 1, or builtIn if input is nil.
func testPicture(input *grid.Grid, builtIn func() *grid.Grid) (*grid.Grid, error) {
	if input == nil {
		return scene.Grey(builtIn()), nil
	}
	if input.Im != nil || input.Frames > 1 || min(input.Rows, input.Cols) < leastSide || input.Rows*input.Cols > mostSide*mostSide {
		return nil, fmt.Errorf("the experiment needs one real picture, from %d × %[1]d to %d × %[2]d pixels", leastSide, mostSide)
	}
	grey := scene.Grey(input)
	if energy := vec.Dot(grey.Re, grey.Re); !(energy > 0) || math.IsInf(energy, 0) {
		return nil, errors.New("the picture is black, or holds NaN or infinity")
	}
	vec.Scale(grey.Re, 1/max(1, slices.Max(grey.Re)), grey.Re)
	return grey, nil
}

// relativeError returns ‖x − truth‖/‖truth‖.
func relativeError(x, truth []float32) float64 {
	var sum float64
	var difference [vec.Chunk]float32
	for at := 0; at < len(x); at += vec.Chunk {
		part := difference[:min(vec.Chunk, len(x)-at)]
		vec.Combine(part, 1, x[at:], -1, truth[at:])
		sum += vec.Dot(part, part)
	}
	return math.Sqrt(sum / vec.Dot(truth, truth))
}

func snr(g, truth *grid.Grid) float64 { return -20 * math.Log10(relativeError(g.Re, truth.Re)) }

// scaledLike returns a picture of model's shape with these values times gain, plus offset.
func scaledLike(model *grid.Grid, values []float32, gain, offset float32) *grid.Grid {
	g := grid.New(1, 1, model.Rows, model.Cols)
	vec.Affine(g.Re, gain, values, offset)
	return g
}

// montage sets pictures of one size in rows of so many, with grey lines between them.
func montage(across int, pictures ...*grid.Grid) *grid.Grid {
	const gap = 4
	rows, cols, down := pictures[0].Rows, pictures[0].Cols, (len(pictures)+across-1)/across
	g := grid.New(1, 1, down*(rows+gap)-gap, across*(cols+gap)-gap)
	vec.Fill(g.Re, 0.65)
	for i, picture := range pictures {
		for row := range rows {
			copy(g.Re[(i/across*(rows+gap)+row)*g.Cols+i%across*(cols+gap):], vec.Part(picture.Re, row, cols))
		}
	}
	return g
}

// enlarge repeats each pixel so many times along both axes.
func enlarge(g *grid.Grid, times int) *grid.Grid {
	large := grid.New(1, 1, times*g.Rows, times*g.Cols)
	for i := range large.Re {
		large.Re[i] = g.Re[i/large.Cols/times*g.Cols+i%large.Cols/times]
	}
	return large
}

// shrink averages squares of pixels, until no side is longer than side.
func shrink(g *grid.Grid, side int) *grid.Grid {
	times := min((max(g.Rows, g.Cols)+side-1)/side, g.Rows/2, g.Cols/2)
	small := grid.New(1, 1, g.Rows/times, g.Cols/times)
	for row := range small.Rows * times {
		for col := range small.Cols * times {
			small.Re[row/times*small.Cols+col/times] += g.Re[row*g.Cols+col] / float32(times*times)
		}
	}
	return small
}

// middle returns at most that many rows and columns from g's centre.
func middle(g *grid.Grid, rows, cols int) *grid.Grid {
	size := image.Pt(min(cols, g.Cols), min(rows, g.Rows))
	return g.Crop(image.Rectangle{Max: size}.Add(image.Pt(g.Cols, g.Rows).Sub(size).Div(2)))
}
