package paper

import (
	"context"
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/mri"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var cpalm = &Experiment{
	Entry: param.Entry{Name: "cpalm", Title: "CPALM", Help: "Yashtini: parallel MRI with log-sum and ℓp, beside zero filling. The input may be fully sampled k-space."},
	usual: cpalmPlan{iterations: 300}, full: cpalmPlan{iterations: 300},
}

type cpalmPlan struct{ iterations int }

// cpalmModel is (47) or (53), in the paper's symbols.
type cpalmModel struct {
	name        string
	penalty     penalty.Penalty
	weight, tau float32
}

const (
	cpalmLambda  = 1000
	cpalmDamping = 10 // β/τ
)

var (
	// The paper's μ = 1e-4 is read for a picture from 0 to 255, which makes the knee 100/255.
	logSum = penalty.Cauchy.New(param.Values{Text: settings{"epsilon": "0.392"}}, 0)
	// The knee keeps the weight Υ finite at w = 0.
	lpHalf = penalty.Lp.New(param.Values{Text: settings{"p": "0.5", "epsilon": "0.01"}}, 0)

	cpalmModels = []cpalmModel{
		logSumRun:     {"log-sum", logSum, 1, 1},
		lpRun:         {"ℓp, θ = 1, τ = 100", lpHalf, 1, 100},
		lpOffRun:      {"no regularizer, τ = 100", lpHalf, 0, 100},
		printedRun:    {"ℓp as printed: θ = 1e-4, τ = 1", lpHalf, 1e-4, 1},
		printedOffRun: {"no regularizer, τ = 1", lpHalf, 0, 1},
	}
)

const (
	logSumRun = iota
	lpRun
	lpOffRun
	printedRun
	printedOffRun
)

// pose completes a copy of scan. All weights are divided by λ, which the paper has on the data term.
func (m cpalmModel) pose(scan solve.Problem) (solve.Algorithm, *solve.Problem) {
	scan.Arena = &vec.Arena{}
	scan.X = scan.Arena.Clone(scan.X)
	scan.Prior = solve.Prior{Weight: m.weight / cpalmLambda, Penalty: m.penalty, Typical: 1, Transform: linop.NewTransform(linop.Gradient, scan.A.Domain(), nil, scan.Arena)}
	return solve.CPALM{Scalar: true, Splitting: solve.Splitting{Coupling: m.tau / cpalmLambda, Damping: cpalmDamping}}, &scan
}

// dataSet is an object, and how it is undersampled.
type dataSet struct {
	object            *grid.Grid
	pattern, fraction string
}

func dataSets(input *grid.Grid) ([]dataSet, error) {
	if input == nil {
		head := scene.Head(256, 256)
		return []dataSet{{head, "poisson", "0.25"}, {scene.Casting(256, 256), "poisson", "0.25"}, {head, "radial", "0.34"}}, nil
	}
	object, err := input.Frame(input.Frames/2), error(nil)
	if input.Im == nil {
		object, err = testPicture(input, nil)
	}
	return []dataSet{{object, "poisson", "0.25"}, {object, "radial", "0.34"}}, err
}

// scanResult is an image, and how it was reached.
type scanResult struct {
	image             *grid.Grid
	snr               float64 // the paper's, which has the result's energy above the error's
	errors, objective Curve   // against seconds
}

func (c cpalmPlan) run(ctx context.Context, input *grid.Grid, p progress) (*Report, error) {
	sets, err := dataSets(input)
	if err != nil {
		return nil, err
	}
	report := &Report{}
	var truths, masks, observed []*grid.Grid
	var zeroFilled []float64
	results := make([][]scanResult, len(cpalmModels))
	for i, set := range sets {
		name := fmt.Sprint("data", i+1)
		scan, err := simulate(mri.Task, set.object, settings{"pattern": set.pattern, "fraction": set.fraction})
		if err != nil {
			return nil, err
		}
		view, err := mri.Task.View(scan.Input)
		if err != nil {
			return nil, err
		}
		each, err := c.reconstruct(ctx, name, scan, p.part(i, len(sets)).named(name))
		if err != nil {
			return nil, err
		}
		report.Tables = append(report.Tables, scanTable(fmt.Sprintf("%s: a %s mask that keeps %s of k-space", name, set.pattern, set.fraction), scan.Truth, view, each))
		gain := 1 / slices.Max(scan.Truth.Re)
		for j, result := range each {
			result.image = scaledLike(view, result.image.Re, gain, 0)
			results[j] = append(results[j], result)
		}
		truths, observed = append(truths, scaledLike(view, scan.Truth.Re, gain, 0)), append(observed, scaledLike(view, view.Re, gain, 0))
		masks, zeroFilled = append(masks, sampled(scan.Input.Data)), append(zeroFilled, snr(scan.Truth, view))
	}
	report.show("figure-1", montage(len(sets), truths...))
	report.show("figure-2", montage(2, masks[0], masks[len(masks)-1]))
	report.show("figure-3", montage(len(sets), observed...))
	drawModel(report, 4, cpalmModels[logSumRun].name, results[logSumRun])
	drawModel(report, 5, cpalmModels[lpRun].name, results[lpRun])
	checkCPALM(report, zeroFilled, results)
	return report, nil
}

// reconstruct solves each of the models.
func (c cpalmPlan) reconstruct(ctx context.Context, name string, scan *task.Simulation, p progress) ([]scanResult, error) {
	posed, magnitude, err := mri.Pose(ctx, scan.Input.Data)
	if err != nil {
		return nil, err
	}
	results, root := make([]scanResult, len(cpalmModels)), math.Sqrt(float64(len(scan.Truth.Re)))
	for i, model := range cpalmModels {
		algorithm, problem := model.pose(*posed)
		r := &results[i]
		r.errors.Name = name
		err := eachIterate(ctx, algorithm, problem, c.iterations, p.part(i, len(cpalmModels)), func(m iterate) bool {
			r.image = magnitude(m.X)
			r.errors.add(m.seconds, relativeError(r.image.Re, scan.Truth.Re)/root)
			r.objective.add(m.seconds, m.Objective())
			return true
		})
		if err != nil {
			return nil, err
		}
		r.snr = snr(scan.Truth, r.image)
	}
	return results, nil
}

// sampled is 1 where the first coil of k has a sample.
func sampled(k *grid.Grid) *grid.Grid {
	mask := grid.New(1, 1, k.Rows, k.Cols)
	for i := range mask.Re {
		if k.Re[i] != 0 || k.Im[i] != 0 {
			mask.Re[i] = 1
		}
	}
	return mask
}
