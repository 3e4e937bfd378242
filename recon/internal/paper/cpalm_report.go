package paper

import (
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

func scanTable(title string, truth, zeroFilled *grid.Grid, results []scanResult) Table {
	table := Table{Title: title, Columns: []string{"model", "SNR, dB", "PSNR as the paper defines it", "usual PSNR", "seconds", "error falls", "objective falls"}}
	pixels, peak := float64(len(truth.Re)), float64(slices.Max(truth.Re))
	add := func(name string, image *grid.Grid, more ...any) {
		usual := snr(image, truth) + 10*math.Log10(pixels*peak*peak/vec.Dot(truth.Re, truth.Re))
		table.add(append([]any{name, snr(truth, image), snr(truth, image) + 10*math.Log10(pixels), usual}, more...)...)
	}
	add("zero filling", zeroFilled, "", "", "")
	for i, r := range results {
		add(cpalmModels[i].name, r.image, slices.Max(r.errors.X), r.errors.falls(), r.objective.falls())
	}
	return table
}

// drawModel is Figure 4 or 5.
func drawModel(report *Report, figure int, name string, results []scanResult) {
	plot := Plot{
		Name: fmt.Sprintf("figure-%d-error", figure), Title: fmt.Sprintf("Figure %d: %s", figure, name),
		X: "seconds", Y: "error, over √n times the truth's norm", LogY: true,
	}
	var images []*grid.Grid
	for _, r := range results {
		images, plot.Curves = append(images, r.image), append(plot.Curves, r.errors)
	}
	report.show(fmt.Sprint("figure-", figure), montage(len(images), images...))
	report.Plots = append(report.Plots, plot)
}

// checkCPALM takes the SNR of zero filling, and each model's results, for each data set.
func checkCPALM(report *Report, zeroFilled []float64, results [][]scanResult) {
	const significant, noticeable = 2, 0.1 // dB
	// lead is a model's least gain over a baseline.
	lead := func(model int, baseline func(set int) float64) float64 {
		least := math.Inf(1)
		for set, r := range results[model] {
			least = min(least, r.snr-baseline(set))
		}
		return least
	}
	claims := newClaims()
	for _, model := range []int{logSumRun, lpRun} {
		name, gain := cpalmModels[model].name, lead(model, func(set int) float64 { return zeroFilled[set] })
		claims.check(name+": well above zero filling", gain > significant, "by at least %.1f dB", gain)
		var falling, descending int
		var rebound float64
		for _, r := range results[model] {
			if rebound = max(rebound, r.errors.last()/slices.Min(r.errors.Y)-1); r.errors.falls() {
				falling++
			}
			if r.objective.falls() {
				descending++
			}
		}
		claims.check(name+": the error only falls", falling == len(zeroFilled), "in %d of %d; it ends at most %.1f%% above its least", falling, len(zeroFilled), 100*rebound)
		claims.check(name+": the objective only falls", descending == len(zeroFilled), "in %d of %d", descending, len(zeroFilled))
	}
	for _, pair := range [][2]int{{logSumRun, printedOffRun}, {lpRun, lpOffRun}, {printedRun, printedOffRun}} {
		gain := lead(pair[0], func(set int) float64 { return results[pair[1]][set].snr })
		claims.check(cpalmModels[pair[0]].name+": the regularizer acts", gain > noticeable, "it adds at least %.2f dB", gain)
	}
	report.Tables = append(report.Tables, claims.Table)
	report.note("The paper's scans and the numbers in its figures are not to be had, so only its claims can be compared. It does not say how long it iterates.")
	report.note("Its θ is too small for the ℓp term to act on a picture from 0 to 1. Figure 5 therefore has a larger θ, and τ and β must rise with it.")
	report.note("Its μ is read for a picture from 0 to 255. Its PSNR is its SNR plus 10·log₁₀ of the number of pixels.")
	report.note("Nothing makes the error fall as the objective must: it rises again where the regularizer is too weak to hold back the noise.")
}
