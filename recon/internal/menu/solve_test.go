package menu

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

var tinyPSF = psf.Motion.New(2, 30)

// tiny returns a small deblurring problem with some observations missing.
func tiny(t *testing.T, kind *penalty.Kind, filters *linop.Filters, seed uint64) *solve.Problem {
	const rows, cols = 8, 9
	arena := &vec.Arena{}
	blur := linop.NewConvolution(linop.NewKernel(tinyPSF, linop.Shape{Rows: rows, Cols: cols}), 2, arena)
	weights := check.Random(rows*cols, seed+2)
	for i, w := range weights {
		weights[i] = min(max(w+1, 0), 1)
	}
	return &solve.Problem{
		X: check.Random(blur.Len(), seed), A: blur, Data: dataterm.New(dataterm.Gaussian{}, check.Random(blur.Len(), seed+1), weights), Arena: arena,
		Prior: solve.Prior{
			Weight: 0.2, Penalty: kind.New(check.Values(t, kind.Params), 0.5), Typical: 0.5,
			Transform: linop.NewTransform(filters, blur.Domain(), []float32{1, 1.5}, arena),
		},
	}
}

// counted turns a tiny problem into one of amplitudes, some of them clipped.
func counted(p *solve.Problem) *solve.Problem {
	for i, b := range p.Data.Observed {
		p.Data.Observed[i] = 1 + b*b/4
	}
	copy(p.X, p.Data.Observed)
	p.A, p.Data.Noise = linop.NewAmplitude(p.A, 0, p.Arena), dataterm.Photons{}
	p.Data.Clip(1.6)
	return p
}

func plan(t *testing.T, a *Algorithm, p *solve.Problem, iterations int, settings ...string) *solve.Method {
	t.Helper()
	return a.New(check.Values(t, a.Params, settings...), Tuning{ADMM: solve.ADMM{Rho: 0.3}, Scale: 1}).Start(t.Context(), p, iterations)
}

func run(t *testing.T, a *Algorithm, p *solve.Problem, iterations int, settings ...string) []float32 {
	t.Helper()
	if _, err := (solve.Loop{Iterations: iterations}).Run(t.Context(), plan(t, a, p, iterations, settings...), p.Arena); err != nil {
		t.Fatal(err)
	}
	return p.X
}

func dense(op linop.Operator) *mat.Dense {
	matrix, column := mat.NewDense(op.Len(), op.Domain().Len(), nil), make([]float32, op.Len())
	for j := range op.Domain().Len() {
		unit := make([]float32, op.Domain().Len())
		unit[j] = 1
		op.Forward(column, unit)
		for i, value := range column {
			matrix.Set(i, j, float64(value))
		}
	}
	return matrix
}

// leastSquares solves a Tikhonov problem by dense algebra.
func leastSquares(t *testing.T, p *solve.Problem) []float32 {
	b, l := dense(p.A), dense(p.Transform)
	l.Scale(math.Sqrt(float64(p.Weight)), l)
	root := func(i int) float64 { return math.Sqrt(float64(p.Data.Weights[i%len(p.Data.Weights)])) }
	b.Apply(func(i, _ int, value float64) float64 { return root(i) * value }, b)
	var stack mat.Dense
	stack.Stack(b, l)
	right := mat.NewVecDense(p.A.Len()+p.Transform.Len(), nil)
	for i, value := range p.Data.Observed {
		right.SetVec(i, root(i)*float64(value))
	}
	var solution mat.VecDense
	if err := solution.SolveVec(&stack, right); err != nil {
		t.Fatal(err)
	}
	x := make([]float32, len(p.X))
	for i := range x {
		x[i] = float32(solution.AtVec(i))
	}
	return x
}

func TestAlgorithmsReachTheDenseSolution(t *testing.T) {
	for _, a := range Algorithms {
		for _, filters := range Transforms {
			if a.Synthesis { // its problem is another
				continue
			}
			p := tiny(t, penalty.Tikhonov, filters, 1)
			want := leastSquares(t, p)
			if d := check.Distance(run(t, a, p, 2000), want); d > 0.02 {
				t.Errorf("%s on %s: off by %g", a.Name, filters.Name, d)
			}
		}
	}
}

func TestAlgorithmsAgreeOnTotalVariation(t *testing.T) {
	want := run(t, ADMM, tiny(t, penalty.TV, linop.Gradient, 2), 2000)
	for _, a := range Algorithms[1:] {
		if a.Synthesis {
			continue
		}
		if d := check.Distance(run(t, a, tiny(t, penalty.TV, linop.Gradient, 2), 3000), want); d > 0.03 {
			t.Errorf("%s is %g from ADMM", a.Name, d)
		}
	}
}

func TestAlgorithmsReachAStationaryPointOfCountedPhotons(t *testing.T) {
	for _, a := range []*Algorithm{ADMM, CPALM, PALM, SPA, NAM} {
		p := counted(tiny(t, penalty.Tikhonov, linop.Gradient, 3))
		x, objective := run(t, a, p, 2000), plan(t, ADMM, p, 1).Objective
		for i := range x {
			const h = 0.01
			x[i] += h
			ahead := objective()
			x[i] -= 2 * h
			if slope := (ahead - objective()) / (2 * h); math.Abs(slope) > 0.01 {
				t.Fatalf("%s: the slope in pixel %d is %g", a.Name, i, slope)
			}
			x[i] += h
		}
	}
}

func TestADMMReachesTheDenseSolutionInAVolume(t *testing.T) {
	p, shape, blur := tiny(t, penalty.Tikhonov, linop.Curvature, 1), linop.Shape{Planes: 2, Depth: 3, Rows: 4, Cols: 6}, grid.New(2, 1, 1, 2)
	copy(blur.Re, []float32{0.4, 0.1, 0.2, 0.3})
	p.A, p.Transform = linop.NewConvolution(linop.NewKernel(blur, shape), 2, p.Arena), linop.NewTransform(linop.Curvature, shape, nil, p.Arena)
	want := leastSquares(t, p)
	if d := check.Distance(run(t, ADMM, p, 500), want); d > 1e-3 {
		t.Errorf("off by %g", d)
	}
}

func TestCancelEndsAnInnerLoop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p, calls := tiny(t, penalty.TV, linop.Gradient, 1), 0
	p.Penalty = counting{p.Penalty, func() {
		if calls++; calls == 10 {
			cancel()
		}
	}}
	if _, err := (solve.Loop{Iterations: 1}).Solve(ctx, solve.SPA{DualSteps: 1000}, p, p.Arena); !errors.Is(err, context.Canceled) || calls > 12 {
		t.Errorf("%v after %d dual steps", err, calls)
	}
}

type counting struct {
	penalty.Penalty
	count func()
}

func (c counting) Tangent(dst, t []float32) {
	c.count()
	c.Penalty.Tangent(dst, t)
}

func TestLoopStopsForEachReason(t *testing.T) {
	loop := func(ctx context.Context, step func(x []float32), tolerance float64) (solve.Stop, error) {
		x := []float32{1, 2}
		m := &solve.Method{X: x, Step: func(int) { step(x) }, Unexplained: func() float64 { return float64(x[0]) }}
		outcome, err := solve.Loop{Iterations: 50, Tolerance: tolerance}.Run(ctx, m, &vec.Arena{})
		return outcome.Stop, err
	}
	settle := func(x []float32) { x[0] /= 2 }
	if stop, _ := loop(t.Context(), settle, 1e-3); stop != solve.Converged {
		t.Errorf("with a tolerance: %q", stop)
	}
	if stop, _ := loop(t.Context(), settle, 0); stop != solve.Exhausted {
		t.Errorf("without a tolerance: %q", stop)
	}
	if _, err := loop(t.Context(), func(x []float32) { x[0] *= 1e10 }, 0); !errors.Is(err, solve.ErrDiverged) {
		t.Errorf("on overflow: %v", err)
	}
	if _, err := loop(t.Context(), func(x []float32) { x[0]++ }, 0); !errors.Is(err, solve.ErrDiverged) {
		t.Errorf("on a finite runaway: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := loop(ctx, func([]float32) { cancel() }, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("on cancel: %v", err)
	}
}
