package menu

import (
	"slices"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// framed takes the weight from the outermost rows and columns of a problem.
func framed(p *solve.Problem) *solve.Problem {
	shape := p.A.Domain()
	for i := range p.Data.Weights {
		if row, col := i/shape.Cols, i%shape.Cols; min(row, col, shape.Rows-1-row) == 0 || col >= shape.Cols-2 {
			p.Data.Weights[i] = 0
		}
	}
	return p
}

func completed(p *solve.Problem) *solve.Problem {
	p.Completable = true
	p.Complete()
	return p
}

func TestCompletedDataReachTheDenseSolution(t *testing.T) {
	for _, filters := range Transforms {
		for _, p := range []*solve.Problem{tiny(t, penalty.Tikhonov, filters, 1), framed(tiny(t, penalty.Tikhonov, filters, 2))} {
			want := leastSquares(t, p)
			if d := check.Distance(run(t, ADMM, completed(p), 300), want); d > 1e-3 {
				t.Errorf("on %s: off by %g", filters.Name, d)
			}
		}
	}
}

func TestCompletedAndSplitDataAgreeOnClippedTV(t *testing.T) {
	clipped := func() *solve.Problem {
		p := framed(tiny(t, penalty.TV, linop.Curvature, 3))
		p.Weight = 0.05
		p.Data.Clip(0.8)
		return p
	}
	if d := check.Distance(run(t, ADMM, completed(clipped()), 3000), run(t, ADMM, clipped(), 3000)); d > 5e-3 {
		t.Errorf("off by %g", d)
	}
}

func TestMarginsAreSolvedForInAFewSteps(t *testing.T) {
	weak := func() *solve.Problem {
		p := tiny(t, penalty.Tikhonov, linop.Gradient, 4)
		p.Weight = 2e-3
		vec.Fill(p.Data.Weights, 1)
		return framed(p)
	}
	want := leastSquares(t, weak())
	if quick, slow := check.Distance(run(t, ADMM, completed(weak()), 20), want), check.Distance(run(t, ADMM, weak(), 20), want); quick > slow/10 {
		t.Errorf("off by %g, and by %g with the data split", quick, slow)
	}
}

func TestTheAdaptivePassIsTheSameOnCompleteData(t *testing.T) {
	after := func(prepare func(*solve.Problem)) []float32 {
		p := tiny(t, penalty.LogSum, linop.Curvature, 5)
		vec.Fill(p.Data.Weights, 1)
		prepare(p)
		if _, err := (solve.Loop{Iterations: 3}).Solve(t.Context(), solve.Adaptive{Noise: 0.1, Grain: 0.3}, p, p.Arena); err != nil {
			t.Fatal(err)
		}
		return p.X
	}
	if d := check.Distance(after(func(p *solve.Problem) { completed(p) }), after(func(*solve.Problem) {})); d > 1e-3 {
		t.Errorf("off by %g", d)
	}
}

func TestTheNormalOperatorReachesTheDenseSolution(t *testing.T) {
	p, maps, plan := tiny(t, penalty.Tikhonov, linop.Gradient, 6), grid.NewComplex(1, 5, 8, 9), fft.NewComplex(8, 9)
	vec.Scale(maps.Re, 0.1, check.Random(len(maps.Re), 1))
	vec.Scale(maps.Im, 0.1, check.Random(len(maps.Im), 2))
	p.A = linop.NewSense(maps, plan, p.Arena)
	p.Data = dataterm.New(dataterm.Gaussian{}, check.Random(p.A.Len(), 3), slices.Concat(p.Data.Weights, p.Data.Weights))
	want := leastSquares(t, p)
	if d := check.Distance(run(t, ADMM, p, 1000), want); d > 1e-3 {
		t.Errorf("off by %g", d)
	}
}
