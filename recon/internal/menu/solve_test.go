package menu

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"resolvent/recon/internal/check"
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
	blur := linop.NewConvolution(linop.NewKernel(tinyPSF, rows, cols), 2, arena)
	p := &solve.Problem{
		X: check.Random(blur.Len(), seed), Measure: blur, Data: check.Random(blur.Len(), seed+1), Mask: check.Random(rows*cols, seed+2),
		Weight: 0.2, Penalty: kind.New(check.Values(t, kind.Params), 0.5), Transform: linop.NewTransform(filters, blur.Domain(), []float32{1, 1.5}, arena),
		Typical: 0.5, Inertness: 0.3, Scale: 1, Arena: arena,
	}
	for i, m := range p.Mask {
		p.Mask[i] = min(max(m+1, 0), 1)
	}
	return p
}

func plan(t *testing.T, a *solve.Algorithm, p *solve.Problem, iterations int, settings ...string) *solve.Method {
	t.Helper()
	method, err := a.Plan(p, check.Values(t, a.Params, settings...), iterations)
	if err != nil {
		t.Fatal(err)
	}
	return method
}

func run(t *testing.T, a *solve.Algorithm, p *solve.Problem, iterations int, settings ...string) []float32 {
	t.Helper()
	if _, err := solve.Loop(t.Context(), plan(t, a, p, iterations, settings...), p.X, solve.Limits{Iterations: iterations}, p.Arena, nil); err != nil {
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
	b, l := dense(p.Measure), dense(p.Transform)
	l.Scale(math.Sqrt(float64(p.Weight)), l)
	root := func(i int) float64 { return math.Sqrt(float64(p.Mask[i%len(p.Mask)])) }
	b.Apply(func(i, _ int, value float64) float64 { return root(i) * value }, b)
	var stack mat.Dense
	stack.Stack(b, l)
	right := mat.NewVecDense(p.Measure.Len()+p.Transform.Len(), nil)
	for i, value := range p.Data {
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
	want := run(t, solve.ADMM, tiny(t, penalty.TV, linop.Gradient, 2), 2000)
	for _, a := range Algorithms[1:] {
		if a.Synthesis {
			continue
		}
		if d := check.Distance(run(t, a, tiny(t, penalty.TV, linop.Gradient, 2), 3000), want); d > 0.03 {
			t.Errorf("%s is %g from ADMM", a.Name, d)
		}
	}
}

func TestLoopStopsForEachReason(t *testing.T) {
	loop := func(ctx context.Context, step func(x []float32), tolerance float64) (solve.Stop, error) {
		x := []float32{1, 2}
		return solve.Loop(ctx, &solve.Method{Step: func(int) { step(x) }}, x, solve.Limits{Iterations: 50, Tolerance: tolerance}, &vec.Arena{}, nil)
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
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := loop(ctx, func([]float32) { cancel() }, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("on cancel: %v", err)
	}
}
