package paper

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
)

var spa = &Experiment{
	Entry: param.Entry{Name: "spa", Title: "SPA", Help: "Beck, Sabach and Teboulle: deblurring with an inexact PSF, beside RSTLN."},
	Run: func(ctx context.Context, input *grid.Grid, reporter *task.Reporter) (*Report, error) {
		picture, err := testPicture(input, harbour)
		if err != nil {
			return nil, err
		}
		report := &Report{Notes: []string{
			"The paper does not give its plus. One with arms 7 wide, out to the edges, has its input error.",
			"The paper's Example 5.2 uses the cameraman, so only that picture can match its figures.",
		}}
		reporter.Report(0, 0, "Example 5.1", nil)
		if err := smallExample(ctx, report); err != nil {
			return nil, err
		}
		reporter.Report(0, 0.5, "Example 5.2", nil)
		return report, largeExample(ctx, picture, report)
	},
}

func harbour() *grid.Grid { return scene.Harbour(256, 256) }

func plus() *grid.Grid {
	const arm = 7
	g := grid.New(1, 1, 3*arm, 3*arm)
	for i := range g.Re {
		if i/g.Cols/arm == 1 || i%g.Cols/arm == 1 {
			g.Re[i] = 1
		}
	}
	return g
}

func smallExample(ctx context.Context, report *Report) error {
	r := (&rstls{truth: plus(), sigmaW: 1e-4, sigmaE: 1e-4, lambda: 1e-3, penalty: penalty.L1, filters: linop.Pixels}).observe(2, (*rand.Rand).NormFloat64)
	table := Table{Title: "Example 5.1: a 21 × 21 plus, with ℓ1", Columns: []string{"method", "iterations", "error", "the paper's", "seconds"}}
	table.add("input", 0, relativeError(r.shot, r.truth.Re), 0.2725, "")
	report.Pictures = append(report.Pictures, Picture{"plus", r.truth}, like(r.truth, "plus-blurred", r.shot))

	const steps = 8
	p, start, newton := r.problem(), time.Now(), Curve{Name: "RSTLN"}
	for range steps {
		if err := rstlnStep(p); err != nil {
			return err
		}
		newton.add(time.Since(start).Seconds(), relativeError(p.X, r.truth.Re))
	}
	table.add("RSTLN", steps, newton.Y[steps-1], 0.0405, newton.X[steps-1])
	report.Pictures = append(report.Pictures, like(r.truth, "plus-rstln", p.X))

	published, curve := map[int]float64{972: 0.0405, 2500: 0.0288, 4500: 0.0252}, Curve{Name: "SPA"}
	err := r.follow(ctx, solve.SPA{DualSteps: 2}, 4500, always, func(s state) {
		curve.add(s.seconds, s.errors)
		if theirs, listed := published[s.iteration]; listed {
			table.add("SPA", s.iteration, s.errors, theirs, s.seconds)
			report.Pictures = append(report.Pictures, like(r.truth, fmt.Sprint("plus-spa-", s.iteration), s.x))
		}
	})
	report.Tables = append(report.Tables, table)
	report.Plots = append(report.Plots, Plot{Name: "plus-error", Title: table.Title, X: "seconds", Y: "relative error", LogX: true, LogY: true, Curves: []Curve{curve, newton}})
	return err
}

func largeExample(ctx context.Context, picture *grid.Grid, report *Report) error {
	r := (&rstls{truth: picture, sigmaW: 1e-3, sigmaE: 1e-3, lambda: 1e-3, penalty: penalty.L1, filters: linop.Gradient}).observe(4, (*rand.Rand).NormFloat64)
	table := Table{Title: "Example 5.2: a photograph, with anisotropic TV", Columns: []string{"method", "iterations", "error", "the paper's", "seconds"}}
	table.add("input", 0, relativeError(r.shot, picture.Re), 0.1327, "")
	report.Pictures = append(report.Pictures, Picture{"photograph", picture}, like(picture, "photograph-blurred", r.shot))

	published, curve := map[int]float64{50: 0.0868, 200: 0.0657}, Curve{Name: "SPA"}
	err := r.follow(ctx, solve.SPA{DualSteps: 12}, 200, always, func(s state) {
		curve.add(float64(s.iteration), s.errors)
		if theirs, listed := published[s.iteration]; listed {
			table.add("SPA", s.iteration, s.errors, theirs, s.seconds)
			report.Pictures = append(report.Pictures, like(picture, fmt.Sprint("photograph-spa-", s.iteration), s.x))
		}
	})
	report.Tables = append(report.Tables, table)
	report.Plots = append(report.Plots, Plot{Name: "photograph-error", Title: table.Title, X: "iterations", Y: "relative error", Curves: []Curve{curve}})
	return err
}
