package paper

import (
	"context"
	"fmt"
	"math/rand/v2"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var nam = &Experiment{
	Entry: param.Entry{Name: "nam", Title: "NAM", Help: "Gur, Sabach and Shtern: nested accelerated steps beside SPA's single one."},
	Run:   runNAM,
}

func runNAM(ctx context.Context, input *grid.Grid, reporter *task.Reporter) (*Report, error) {
	picture, err := testPicture(input, harbour)
	if err != nil {
		return nil, err
	}
	const iterations = 3000
	// The paper's λ‖z‖² has λ = 0.02, and Tikhonov's φ is half the square.
	r := (&rstls{truth: picture, sigmaW: 1e-4, sigmaE: 1e-3, lambda: 2 * 0.02, penalty: penalty.Tikhonov, filters: linop.Pixels}).observe(2, (*rand.Rand).Float64)
	inner := []int{0, 1, 10, 50, 100, 200} // 0 stands for SPA
	objectives, errors, pictures := make([]Curve, len(inner)), make([]Curve, len(inner)), make([]Picture, len(inner))
	reporter.Split(len(inner))
	err = task.Each(ctx, len(inner), func(ctx context.Context, i int, _ *vec.Arena) error {
		algorithm, name, file := solve.Algorithm(solve.SPA{DualSteps: 2}), "SPA", "spa"
		if s := inner[i]; s > 0 {
			algorithm, name, file = solve.NAM{Inner: s, Doubling: 10, DualSteps: 2}, fmt.Sprint("NAM, s = ", s), fmt.Sprint("nam-", s)
		}
		objectives[i].Name, errors[i].Name = name, name
		return r.follow(ctx, algorithm, iterations, func(k int) bool { return k%20 == 0 }, func(s state) {
			objectives[i].add(float64(s.iteration), s.objective)
			errors[i].add(float64(s.iteration), s.errors)
			pictures[i] = like(picture, file, s.x)
			reporter.Report(i, float64(s.iteration)/iterations, name, nil)
		})
	})
	if err != nil {
		return nil, err
	}

	table := Table{Title: "After 3000 inner iterations", Columns: []string{"method", "F", "F over SPA's", "error", "the paper finds"}}
	table.add("input", "", "", relativeError(r.shot, picture.Re), "")
	last := len(objectives[0].Y) - 1
	for i, s := range inner {
		claim := map[bool]string{false: "a high F, blurred", true: "a low F, sharp"}[s >= 10]
		table.add(objectives[i].Name, objectives[i].Y[last], objectives[i].Y[last]/objectives[0].Y[last], errors[i].Y[last], claim)
	}
	return &Report{
		Tables:   []Table{table},
		Notes:    []string{"The paper plots means over 100 draws and prints no figures; this is one draw, in the SPA paper's form A + Σ uᵢAᵢ."},
		Pictures: append(pictures, Picture{"original", picture}, like(picture, "blurred", r.shot)),
		Plots: []Plot{
			{Name: "objective", Title: "Objective", X: "inner iterations", Y: "F", LogY: true, Curves: objectives},
			{Name: "error", Title: "Distance from the truth", X: "inner iterations", Y: "relative error", Curves: errors},
		},
	}, nil
}
