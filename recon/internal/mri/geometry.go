package mri

import (
	"context"
	"fmt"
	"math"
	"sync"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/nufft"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// geometry is what the frames of a scan off the grid share.
type geometry struct {
	*fourier      // of the matrix that is solved on, which has a margin if the object needs one
	in            task.Input
	height, width int // of the result
	delay         delay
	first         func() *trajectory
}

// plainGeometry takes the trajectory and the matrix as they are.
func plainGeometry(in task.Input) (*geometry, error) {
	rows, cols, err := matrixOf(in)
	if err != nil {
		return nil, err
	}
	g := &geometry{fourier: newFourier(rows, cols), in: in, height: rows, width: cols}
	g.first = sync.OnceValue(func() *trajectory { return g.planned(0) })
	return g, nil
}

// survey finds the gradient delays and, if it may, the margin, from the strongest frame.
func (g *geometry) survey(ctx context.Context, widen bool) {
	k, frame := g.in.Data, 0
	for i := range k.Frames {
		if energy(k.Frame(i)) > energy(k.Frame(frame)) {
			frame = i
		}
	}
	strongest, _ := normalised(k.Frame(frame), new(vec.Arena))
	g.delay = findDelay(strongest, g.points(frame))
	if !widen {
		return
	}
	if by := min(widening(ctx, strongest, g.points(frame)), mostMatrix/float64(max(g.rows, g.cols))); by > 1 {
		g.fourier = newFourier(fft.Good(int(by*float64(g.height))), fft.Good(int(by*float64(g.width))))
	}
}

// points returns the true frequencies of a frame, in cycles over the matrix that is solved on.
func (g *geometry) points(frame int) []nufft.Point {
	points := pointsOf(g.in.Arrays[trajectoryName], frame)
	g.delay.apply(points, g.in.Data.Cols)
	return stretched(points, float64(g.rows)/float64(g.height), float64(g.cols)/float64(g.width))
}

func stretched(points []nufft.Point, down, across float64) []nufft.Point {
	wider := make([]nufft.Point, len(points))
	for i, k := range points {
		wider[i] = nufft.Point{Down: k.Down * down, Across: k.Across * across}
	}
	return wider
}

func (g *geometry) planned(frame int) *trajectory {
	return newTrajectory(g.points(frame), g.rows, g.cols, math.Inf(1))
}

// trajectory returns that of a frame, which is planned once if all have the same.
func (g *geometry) trajectory(frame int) (t *trajectory, err error) {
	if g.in.Arrays[trajectoryName].Frames == 1 {
		t = g.first()
	} else {
		t = g.planned(frame)
	}
	if len(t.points) == 0 {
		return nil, fmt.Errorf("the trajectory has no sample within a matrix of %d × %d", g.height, g.width)
	}
	return t, nil
}

const (
	// The margin is judged by the samples within that radius, on a matrix of that side, after so many steps.
	probeRadius, probeSide, probeSteps = 8, 24, 10
	// A field of view holds the object if it misses at most that share of their energy more than one of twice its size.
	outsideShare = 1e-3
)

// widening returns the factor on the field of view that takes in all of the object. Radial and spiral scans sample
// their centre so densely that no image within too small a field can fit it.
func widening(ctx context.Context, k *grid.Grid, points []nufft.Point) float64 {
	var arena vec.Arena
	missed := func(by float64) float64 {
		defer arena.Scope()()
		side := int(by * probeSide)
		t := newTrajectory(stretched(points, by, by), side, side, by*probeRadius)
		if len(t.points) == 0 {
			return 0
		}
		b := t.weighted(k)
		gridded, coils := t.gridded(b, &arena), newSlice(k.Channels, side, side, &arena)
		t.fitted(ctx, coils, gridded, probeSteps)
		return 1 - (vec.Dot(coils.Re, gridded.Re)+vec.Dot(coils.Im, gridded.Im))/energy(b)
	}
	own := missed(1)
	if !(own > outsideShare) {
		return 1
	}
	enough := 2*missed(2) + outsideShare
	for _, by := range []float64{1, 1.25, 1.5} {
		if missed(by) <= enough {
			return by
		}
	}
	return 2
}

// notes says what the survey changed.
func (g *geometry) notes() (notes []string) {
	if d := g.delay; d != (delay{}) {
		notes = append(notes, fmt.Sprintf("Gradient delays were corrected: they had moved the spokes by %.2f samples down the rows and %.2f across.", d.down, d.across))
	}
	if g.rows > g.height {
		notes = append(notes, fmt.Sprintf("The object reaches beyond the field of view, so it was solved on %d × %d and cropped.", g.rows, g.cols))
	}
	return notes
}

// griddedView returns the root sum of squares of the coils' gridded images.
func griddedView(in task.Input) (*grid.Grid, error) {
	g, err := plainGeometry(in)
	if err != nil {
		return nil, err
	}
	view := grid.New(in.Data.Frames, 1, g.rows, g.cols)
	return view, task.Each(context.Background(), view.Frames, func(_ context.Context, frame int, arena *vec.Arena) error {
		t, err := g.trajectory(frame)
		if err == nil {
			k, unit := normalised(in.Data.Frame(frame), arena)
			rootSumOfSquares(view.Plane(frame, 0), t.gridded(t.weighted(k), arena), unit)
		}
		return err
	})
}
