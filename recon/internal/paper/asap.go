package paper

import (
	"context"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fringe"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var asap = &Experiment{
	Entry: param.Entry{Name: "asap", Title: "ASAP", Help: "Nikolova and Tan: separating an interferogram into scene and fringes, beside PALM and BC-VMFB."},
	Run:   runASAP,
}

var asapRuns = []struct{ name, algo, inertia string }{
	{"ASAP", "asap", "0"}, {"PALM", "palm", "0"}, {"BC-VMFB", "bcvmfb", "0"}, {"ASAP with inertia", "asap", param.Auto},
}

func runASAP(ctx context.Context, input *grid.Grid, reporter *task.Reporter) (*Report, error) {
	sharp, err := testPicture(input, func() *grid.Grid { return scene.Harbour(424, 1000) })
	if err != nil {
		return nil, err
	}
	shot, err := simulate(fringe.Task, sharp, map[string]string{"band": "0.22:0.28", "angle": "0.3"})
	if err != nil {
		return nil, err
	}
	table := Table{Title: "Fringe separation", Columns: []string{"method", "SNR, dB", "objective", "iterations", "seconds", "objective ever rises"}}
	table.add("interferogram", snr(shot.Input.Data, shot.Truth), "", "", "", "")
	var curves []Curve
	var result *task.Result
	reporter.Split(len(asapRuns))
	for i, run := range asapRuns {
		result, err = runTask(ctx, fringe.Task, shot.Input, map[string]string{"band": "0.21:0.29", "algo": run.algo, "inertia": run.inertia, "iters": "200"})
		if err != nil {
			return nil, err
		}
		curve, last := timeCurve(run.name, result.Trace), result.Trace[len(result.Trace)-1]
		curves = append(curves, curve)
		table.add(run.name, snr(result.Image, shot.Truth), last.Objective, last.Iteration, last.Seconds, curve.rises())
		reporter.Report(i, 1, run.name, nil)
	}
	fringes := like(sharp, "fringes", result.Grids["fringes"].Re)
	vec.Scale(fringes.Image.Re, 0.5, fringes.Image.Re)
	pictures := []Picture{{"data", shot.Input.Data}, {"scene", result.Image}, fringes, {"reference", shot.Truth}}
	for _, picture := range slices.Clone(pictures) {
		pictures = append(pictures, Picture{picture.Name + "-zoom", middle(picture.Image, 140, 250)})
	}
	return &Report{
		Tables: []Table{table}, Pictures: pictures, Plots: []Plot{gapPlot("objective", table.Title, curves)},
		Notes: []string{
			"The paper's images are not to be had, and it prints no figures to compare with. The zooms are its Figure 1, for a simulated frame.",
			"The fringes are held to a band and a direction by one spectral mask, in place of the paper's mask and differences along the rows.",
		},
	}, nil
}

// middle returns at most that many rows and columns from g's centre.
func middle(g *grid.Grid, rows, cols int) *grid.Grid {
	part := grid.New(1, 1, min(rows, g.Rows), min(cols, g.Cols))
	for row := range part.Rows {
		copy(vec.Part(part.Re, row, part.Cols), g.Re[(row+(g.Rows-part.Rows)/2)*g.Cols+(g.Cols-part.Cols)/2:])
	}
	return part
}
