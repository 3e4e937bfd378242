package paper

import (
	"context"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
)

func simulate(t *task.Task, scene *grid.Grid, settings map[string]string) (*task.Simulation, error) {
	values, err := param.Resolve(t.Simulator.Params, settings, nil)
	if err != nil {
		return nil, err
	}
	return t.Simulate(scene, values)
}

// runTask runs t with a trace.
func runTask(ctx context.Context, t *task.Task, in task.Input, settings map[string]string) (*task.Result, error) {
	values, err := param.Resolve(t.Params, settings, nil)
	if err != nil {
		return nil, err
	}
	return t.Run(ctx, task.Request{Input: in, Values: values, Trace: true, Reporter: task.NewReporter(nil)})
}

// timeCurve is the objective against time.
func timeCurve(name string, trace []solve.TracePoint) Curve {
	curve := Curve{Name: name}
	for _, point := range trace {
		curve.add(point.Seconds, point.Objective)
	}
	return curve
}

// rises says whether the curve ever does, beyond rounding.
func (c *Curve) rises() string {
	for k := 1; k < len(c.Y); k++ {
		if c.Y[k] > c.Y[k-1]*(1+1e-6) {
			return "yes"
		}
	}
	return "no"
}

func lowest(curves []Curve) float64 {
	least := math.Inf(1)
	for _, curve := range curves {
		least = min(least, slices.Min(curve.Y))
	}
	return least
}

// gapPlot shows time curves by their height above the lowest point of all, for as long as that is more than a ten-thousandth.
func gapPlot(name, title string, curves []Curve) Plot {
	plot, least := Plot{Name: name, Title: title, X: "seconds", Y: "objective, less its least value", LogY: true}, lowest(curves)
	for _, curve := range curves {
		gap := Curve{Name: curve.Name}
		for k, objective := range curve.Y {
			if objective-least > 1e-4*least {
				gap.add(curve.X[k], objective-least)
			}
		}
		plot.Curves = append(plot.Curves, gap)
	}
	return plot
}

func snr(g, truth *grid.Grid) float64 { return -20 * math.Log10(relativeError(g.Re, truth.Re)) }
