package paper

import (
	"context"
	"maps"

	"resolvent/recon/grid"
	"resolvent/recon/internal/mri"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var cpalm = &Experiment{
	Entry: param.Entry{Name: "cpalm", Title: "CPALM", Help: "Yashtini: parallel MRI with log-sum and ℓp, beside PALM. The input may be fully sampled k-space."},
	Run:   runCPALM,
}

// The paper's λ = 1000 stands on the data term, so its other weights are divided by that: τ = 1, β = 10, θ = 1e-4.
// Its μ = 1e-4 is read for a picture from 0 to 255.
var (
	printedSteps = map[string]string{"on": "gradient", "coupling": "1e-3", "damping": "10", "inertia": "0", "iters": "300", "tol": "0", "keep-samples": "false"}
	cpalmRuns    = []struct {
		name, file string
		printed    bool
		settings   map[string]string
	}{
		{"log-sum, CPALM", "logsum-cpalm", true, map[string]string{"algo": "cpalm", "metric": "scalar", "reg": "cauchy", "weight": "1e-3", "epsilon": "0.39"}},
		{"log-sum, PALM", "logsum-palm", true, map[string]string{"algo": "palm", "reg": "cauchy", "weight": "1e-3", "epsilon": "0.39"}},
		{"ℓp, CPALM", "lp-cpalm", true, map[string]string{"algo": "cpalm", "metric": "scalar", "reg": "lp", "weight": "1e-7"}},
		{"ℓp, PALM", "lp-palm", true, map[string]string{"algo": "palm", "reg": "lp", "weight": "1e-7"}},
		{"log-sum, CPALM, our weights", "logsum-automatic", false, map[string]string{"algo": "cpalm", "reg": "cauchy", "on": "gradient", "keep-samples": "false"}},
		{"ℓp, CPALM, our weights", "lp-automatic", false, map[string]string{"algo": "cpalm", "reg": "lp", "on": "gradient", "keep-samples": "false"}},
	}
)

func runCPALM(ctx context.Context, input *grid.Grid, reporter *task.Reporter) (report *Report, err error) {
	if input == nil || input.Im == nil {
		if input, err = testPicture(input, func() *grid.Grid { return scene.Head(256, 256) }); err != nil {
			return nil, err
		}
	}
	report = &Report{Notes: []string{
		"The paper's data and tables are not to be had. It claims an SNR well above the zero-filled image's, and curves that never rise.",
		"SNR is the paper's: the result's energy over that of its error.",
	}}
	masks := [][2]string{{"poisson", "0.25"}, {"radial", "0.34"}}
	reporter.Split(len(masks) * len(cpalmRuns))
	for i, mask := range masks {
		scan, err := simulate(mri.Task, input.Frame(input.Frames/2), map[string]string{"pattern": mask[0], "fraction": mask[1]})
		if err != nil {
			return nil, err
		}
		if err := compareOnScan(ctx, scan, mask[0], report, func(run int) { reporter.Report(i*len(cpalmRuns)+run, 1, mask[0], nil) }); err != nil {
			return nil, err
		}
	}
	return report, nil
}

func compareOnScan(ctx context.Context, scan *task.Simulation, mask string, report *Report, finished func(run int)) error {
	peak := vec.Quantile(scan.Truth.Re, 1)
	show := func(name string, g *grid.Grid) float64 {
		picture := like(g, mask+"-"+name, g.Re)
		vec.Scale(picture.Image.Re, 1/peak, g.Re)
		report.Pictures = append(report.Pictures, picture)
		return snr(scan.Truth, g) // the paper divides by the result
	}
	view, err := mri.Task.View(scan.Input)
	if err != nil {
		return err
	}
	table := Table{Title: "Mask: " + mask, Columns: []string{"method", "SNR, dB", "iterations", "seconds", "objective ever rises"}}
	table.add("zero-filled", show("zero-filled", view), "", "", "")
	plot := Plot{Name: mask + "-objective", Title: table.Title, X: "seconds", Y: "objective", LogY: true}
	for i, run := range cpalmRuns {
		settings := maps.Clone(run.settings)
		if run.printed {
			maps.Copy(settings, printedSteps)
		}
		result, err := runTask(ctx, mri.Task, scan.Input, settings)
		if err != nil {
			return err
		}
		curve := timeCurve(run.name, result.Trace)
		if run.printed {
			plot.Curves = append(plot.Curves, curve)
		}
		table.add(run.name, show(run.file, result.Image), len(curve.X), append([]float64{0}, curve.X...)[len(curve.X)], curve.rises())
		finished(i)
	}
	report.Tables, report.Plots = append(report.Tables, table), append(report.Plots, plot)
	return nil
}
