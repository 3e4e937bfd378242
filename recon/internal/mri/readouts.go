package mri

import (
	"context"
	"math"
	"math/cmplx"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

// wholeScan is the key under which the image of all readouts is remembered.
type wholeScan struct{}

// dropReadouts keeps a fraction of the readouts of a scan off the grid. The truth is the reconstruction from all of them.
func dropReadouts(in task.Input, values param.Values) (*task.Simulation, error) {
	if !offGrid(in) {
		return nil, nil
	}
	if err := accepts(in); err != nil {
		return nil, err
	}
	truth, err := task.Remember(in.Memo, wholeScan{}, func() (*grid.Grid, error) {
		usual, err := param.Resolve(taskParams, nil, nil)
		if err != nil {
			return nil, err
		}
		result, err := run(context.Background(), task.Request{Input: in, Values: usual, Reporter: task.NewReporter(nil)})
		if err != nil {
			return nil, err
		}
		return result.Image, nil
	})
	if err != nil {
		return nil, err
	}
	t := in.Arrays[trajectoryName]
	if t.Cols == 1 {
		return nil, &param.Error{Name: "fraction", Reason: "the scan is one list of samples, and has no readouts to drop"}
	}
	kept := keptReadouts(t, values.Number("fraction"))
	thinned := withTrajectory(someReadouts(in.Data, kept), someReadouts(t, kept), truth.Rows, truth.Cols)
	return &task.Simulation{Input: thinned, Truth: truth, Settings: task.Settings{Task: "mri"}}, nil
}

// keptReadouts spreads them evenly, unless they leap about as by the golden angle: then the first ones are spread best.
func keptReadouts(t *grid.Grid, fraction float64) []int {
	const leap = 3 // times the angle between evenly spread readouts
	end := func(readout int) complex128 {
		at := (t.Rows-1)*t.Cols + readout
		return complex(float64(t.Plane(0, 0)[at]), float64(t.Plane(0, 1)[at]))
	}
	leaps := math.Abs(math.Remainder(cmplx.Phase(end(1)/end(0)), math.Pi)) > leap*2*math.Pi/float64(t.Cols)
	kept := make([]int, max(int(math.Round(fraction*float64(t.Cols))), 2))
	for i := range kept {
		if kept[i] = i; !leaps {
			kept[i] = i * t.Cols / len(kept)
		}
	}
	return kept
}

// someReadouts returns those columns of each plane.
func someReadouts(g *grid.Grid, kept []int) *grid.Grid {
	pick := func(all []float32) (some []float32) {
		for line := 0; line < len(all); line += g.Cols {
			for _, col := range kept {
				some = append(some, all[line+col])
			}
		}
		return some
	}
	return &grid.Grid{Frames: g.Frames, Channels: g.Channels, Rows: g.Rows, Cols: len(kept), Re: pick(g.Re), Im: pick(g.Im)}
}
