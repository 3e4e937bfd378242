package paper

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/phase"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
)

var bcvmfb = &Experiment{
	Entry: param.Entry{Name: "bcvmfb", Title: "BC-VMFB", Help: "Chouzenoux, Pesquet and Repetti: phase retrieval from projections, beside BC-FB and PALM."},
	Run:   runBCVMFB,
}

// As in the paper, BC-VMFB shuffles its blocks and the others take them in turn. The last two runs show what that and inertia do.
var (
	bcvmfbRuns = []struct {
		name     string
		settings map[string]string
	}{
		{"BC-VMFB, the paper's metric", map[string]string{"metric": "paper"}},
		{"BC-VMFB, the block's metric", nil},
		{"BC-FB", map[string]string{"algo": "bcfb", "shuffle": "0"}},
		{"PALM", map[string]string{"algo": "palm", "shuffle": "0"}},
		{"PALM, shuffled", map[string]string{"algo": "palm"}},
		{"BC-VMFB, the block's metric, inertia", map[string]string{"inertia": param.Auto}},
	}
	blockSizes = []int{1, 4, 16, 64, 256, 1024, 4096}
)

const (
	sweeps = 60
	near   = 1.25 // a run has arrived once its objective is within this factor of the least
)

func runBCVMFB(ctx context.Context, input *grid.Grid, reporter *task.Reporter) (*Report, error) {
	object, err := testPicture(input, func() *grid.Grid { return scene.Casting(256, 256) })
	if err != nil {
		return nil, err
	}
	if max(object.Rows, object.Cols) > 256 {
		return nil, errors.New("this experiment takes a picture of at most 256 × 256 pixels")
	}
	shot, err := simulate(phase.Task, object, nil)
	if err != nil {
		return nil, err
	}
	reporter.Split(1 + len(bcvmfbRuns) + len(blockSizes))
	result, err := runTask(ctx, phase.Task, shot.Input, nil)
	if err != nil {
		return nil, err
	}
	reporter.Report(0, 1, "reconstruction", nil)
	table := Table{Title: "Reconstruction from " + describe(shot), Columns: []string{"", "SNR, dB", "seconds"}}
	table.add("the paper, on its own object", 27.64, "")
	table.add("BC-VMFB with our defaults", snr(result.Image, object), result.Trace[len(result.Trace)-1].Seconds)
	report := &Report{
		Tables:   []Table{table},
		Pictures: []Picture{{"original", object}, {"support", shot.Input.Arrays["support"]}, {"reconstruction", result.Image}},
		Notes: []string{
			"The paper's object is not to be had. It does not say which angles are paired; here they are neighbours.",
			"The paper's metric sums each row of HW over all coefficients, the block's metric over those of the block alone.",
			"The comparisons have γ = 1.9 and no inertia unless they say so, and their times include finding the metric.",
			"The paper times the distance to the limit, and finds Q = 64 the fastest. Here it is the objective's.",
		},
	}
	if max(object.Rows, object.Cols) > 128 { // an eighth of the work
		if shot, err = simulate(phase.Task, halve(object), nil); err != nil {
			return nil, err
		}
	}
	done := 0
	trial := func(name string, settings map[string]string) (Curve, float64, error) {
		all := map[string]string{"inertia": "0", "iters": strconv.Itoa(sweeps), "tol": "0"}
		maps.Copy(all, settings)
		result, err := runTask(ctx, phase.Task, shot.Input, all)
		if err != nil {
			return Curve{}, 0, err
		}
		done++
		reporter.Report(done, 1, name, nil)
		return timeCurve(name, result.Trace), snr(result.Image, shot.Truth), nil
	}
	least, err := compareMetrics(report, "Algorithms, on "+describe(shot), trial)
	if err != nil {
		return nil, err
	}
	return report, compareBlockSizes(report, least, trial)
}

// A trial returns the objective against time, and the SNR.
type trial func(name string, settings map[string]string) (Curve, float64, error)

func compareMetrics(report *Report, title string, run trial) (least float64, err error) {
	table := Table{Title: title, Columns: []string{"method", "SNR, dB", fmt.Sprintf("objective after %d sweeps", sweeps), "seconds", "objective ever rises"}}
	var curves []Curve
	for _, method := range bcvmfbRuns {
		curve, quality, err := run(method.name, method.settings)
		if err != nil {
			return 0, err
		}
		curves = append(curves, curve)
		table.add(method.name, quality, curve.Y[sweeps-1], curve.X[sweeps-1], curve.rises())
	}
	report.Tables, report.Plots = append(report.Tables, table), append(report.Plots, gapPlot("objective", title, curves))
	return lowest(curves), nil
}

func compareBlockSizes(report *Report, least float64, run trial) error {
	title := fmt.Sprintf("BC-VMFB with the block's metric, until within %.0f%% of the least objective", 100*(near-1))
	table, times := Table{Title: title, Columns: []string{"block size Q", "sweeps", "seconds"}}, Curve{Name: "BC-VMFB"}
	for _, size := range blockSizes {
		curve, _, err := run(fmt.Sprint("Q = ", size), map[string]string{"block": strconv.Itoa(size)})
		if err != nil {
			return err
		}
		if k := slices.IndexFunc(curve.Y, func(objective float64) bool { return objective <= near*least }); k >= 0 {
			table.add(size, k+1, curve.X[k])
			times.add(float64(size), curve.X[k])
		} else {
			table.add(size, fmt.Sprint("over ", sweeps), fmt.Sprintf("over %.4g", curve.X[sweeps-1]))
		}
	}
	report.Tables = append(report.Tables, table)
	report.Plots = append(report.Plots, Plot{Name: "block-size", Title: title, X: "block size Q", Y: "seconds", LogX: true, Curves: []Curve{times}})
	return nil
}

func describe(shot *task.Simulation) string {
	return fmt.Sprintf("%d lines at %d angles, for %d × %d pixels", shot.Input.Data.Cols, 2*shot.Input.Data.Rows, shot.Truth.Cols, shot.Truth.Rows)
}

func halve(g *grid.Grid) *grid.Grid {
	half := grid.New(1, 1, g.Rows/2, g.Cols/2)
	for i := range half.Re {
		at := 2 * (i/half.Cols*g.Cols + i%half.Cols)
		half.Re[i] = (g.Re[at] + g.Re[at+1] + g.Re[at+g.Cols] + g.Re[at+g.Cols+1]) / 4
	}
	return half
}
