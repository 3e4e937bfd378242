package mri

import (
	"context"
	"math"
	"math/cmplx"
	"sort"

	"resolvent/recon/grid"
	"resolvent/recon/internal/nufft"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// pathStep is the distance between the samples of a simulated readout, in cycles per field of view.
const pathStep = 0.5

func evenSpokes(side int, fraction float64) [][]complex128 {
	count := spokeCount(side, fraction)
	return spokes(side, count, math.Pi/float64(count))
}

func goldenSpokes(side int, fraction float64) [][]complex128 {
	return spokes(side, spokeCount(side, fraction), math.Pi/math.Phi)
}

// spokeCount returns that fraction of the spokes that meet Nyquist's limit at the rim.
func spokeCount(side int, fraction float64) int {
	return max(int(math.Round(fraction*math.Pi/2*float64(side))), 3)
}

func spokes(side, count int, turn float64) [][]complex128 {
	spoke := make([]complex128, int(float64(side)/pathStep))
	for i := range spoke {
		spoke[i] = complex(float64(i-len(spoke)/2)*pathStep, 0)
	}
	return turned(spoke, count, turn)
}

// spirals lie a cycle apart at the centre, and further in proportion to the radius.
func spirals(side int, fraction float64) [][]complex128 {
	const interleaves, steps, substeps = 16, 1024, 16
	rim := float64(side) / 2
	growth := float64(sort.Search(steps, func(i int) bool { // of the gap, from the centre to the rim
		g := float64(i+1) / 10
		return 2*(g-math.Log1p(g))/(g*g) < fraction // the mean over the disc of one over the gap
	})) / 10
	var arm []complex128
	for i, radius, angle := 0, 0.0, 0.0; radius <= rim; i++ {
		if i%substeps == 0 {
			arm = append(arm, cmplx.Rect(radius, angle))
		}
		pitch := interleaves * (1 + growth*radius/rim) / (2 * math.Pi)
		turn := pathStep / substeps / math.Hypot(radius, pitch)
		radius, angle = radius+pitch*turn, angle+turn
	}
	return turned(arm, interleaves, 2*math.Pi/interleaves)
}

// turned returns so many copies of a readout, each turned further by that angle.
func turned(readout []complex128, count int, turn float64) [][]complex128 {
	all := make([][]complex128, count)
	for i := range all {
		for _, k := range readout {
			all[i] = append(all[i], k*cmplx.Rect(1, turn*float64(i)))
		}
	}
	return all
}

// alongPath samples Cartesian k-space along the pattern that values choose. For a pattern on the grid it returns k itself.
func alongPath(k *grid.Grid, values param.Values) (task.Input, error) {
	chosen, side := param.Pick(patterns, values.Text["pattern"], nil), max(k.Rows, k.Cols)
	if chosen.path == nil {
		return task.Input{Data: k}, nil
	}
	if err := checkMatrix(float64(k.Rows), float64(k.Cols)); err != nil {
		return task.Input{}, err
	}
	readouts := chosen.path(side, values.Number("fraction"))
	t := grid.New(1, 2, len(readouts[0]), len(readouts))
	for i := range t.Rows * t.Cols {
		z := readouts[i%t.Cols][i/t.Cols] / complex(float64(side), 0)
		t.Plane(0, 0)[i], t.Plane(0, 1)[i] = float32(real(z)*float64(k.Rows)), float32(imag(z)*float64(k.Cols))
	}
	f, plan, samples := newFourier(k.Rows, k.Cols), nufft.New(pointsOf(t, 0), k.Rows, k.Cols), grid.NewComplex(k.Frames, k.Channels, t.Rows, t.Cols)
	return withTrajectory(samples, t, k.Rows, k.Cols), task.Each(context.Background(), k.Frames, func(_ context.Context, frame int, arena *vec.Arena) error {
		coils := f.images(f.spectra(k.Frame(frame), arena), arena)
		for coil := range k.Channels {
			plan.Forward(samples.Plane(frame, coil), samples.ImagPlane(frame, coil), coils.Plane(0, coil), coils.ImagPlane(0, coil))
		}
		return nil
	})
}

func withTrajectory(k, t *grid.Grid, rows, cols int) task.Input {
	matrix := &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 2, Re: []float32{float32(rows), float32(cols)}}
	return task.Input{Data: k, Arrays: map[string]*grid.Grid{trajectoryName: t, matrixName: matrix}}
}
