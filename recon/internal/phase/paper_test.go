package phase

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// printed is §4 of the BC-VMFB paper in matrices: T = HW and x, block by block.
type printed struct {
	*model
	weights
	t []*mat.Dense
	x []*mat.VecDense
}

func newPrinted(t *testing.T) (*model, printed) {
	p := printed{model: small(t, "radon", 9), weights: weights{bounds: bounds{-0.3, 0.5}, hold: 3, mean: 0.4, weight: 2, penalty: l1}}
	m := small(t, "radon", 9)
	m.prior = &synthesis{weights: p.weights}
	for i, b := range m.blocks {
		x := mat.NewVecDense(len(b.x), nil)
		for n, value := range b.x {
			x.SetVec(n, float64(value))
		}
		p.t, p.x = append(p.t, columns(p.model, p.blocks[i])), append(p.x, x)
	}
	return m, p
}

// update is (7) for block j, with the metric (58) and the proximal map (61).
func (p printed) update(j int, gamma float64) {
	samples := len(p.moduli)
	field, sums := mat.NewVecDense(2*samples, nil), make([]float64, 2*samples)
	for i, t := range p.t {
		var part mat.VecDense
		part.MulVec(t, p.x[i])
		field.AddVec(field, &part)
		for s := range sums {
			sums[s] += mat.Norm(t.RowView(s), 1)
		}
	}
	for n := range p.x[j].Len() {
		var gradient, metric float64
		for s := range 2 * samples {
			rounded := math.Hypot(math.Hypot(field.AtVec(s%samples), field.AtVec(samples+s%samples)), float64(p.delta))
			gradient += p.t[j].At(s, n) * field.AtVec(s) * (1 - float64(p.moduli[s%samples])/rounded)
			metric += math.Abs(p.t[j].At(s, n)) * sums[s]
		}
		x, step := p.x[j].AtVec(n), 0.0
		if metric > 1e-20 {
			step = gamma / metric
		}
		if x -= step * gradient; n < p.blocks[j].positions() {
			x = min(max(float64(p.mean)+(x-float64(p.mean))/(1+2*step*float64(p.hold)), -0.3), 0.5)
		} else {
			x = math.Copysign(min(max(math.Abs(x)-step*float64(p.weight), 0), 0.4), x)
		}
		p.x[j].SetVec(n, x)
	}
}

func TestBCVMFBTakesThePrintedStepsInANewOrderEachSweep(t *testing.T) {
	m, p := newPrinted(t)
	posed := m.pose(true)
	coordinates := posed.Coordinates
	var order []int
	posed.Coordinates = func(ctx context.Context, scaling solve.Scaling) []solve.Coordinates {
		blocks := coordinates(ctx, scaling)
		for j, b := range blocks {
			blocks[j].Descent = func() []float32 {
				order = append(order, j)
				return b.Descent()
			}
		}
		return blocks
	}
	method := solve.BCVMFB{Sweep: solve.Sweep{Step: 1.9, Shuffle: 1}}.Start(t.Context(), posed, 3)
	var last []int
	for k := range 3 {
		last, order = order, nil
		method.Step(k)
		if slices.Equal(order, last) || len(slices.Compact(slices.Sorted(slices.Values(order)))) != len(m.blocks) {
			t.Fatalf("the order %v follows %v", order, last)
		}
		for _, j := range order {
			p.update(j, 1.9)
		}
		for j, b := range m.blocks {
			for n, got := range b.x {
				if want := p.x[j].AtVec(n); !(math.Abs(float64(got)-want) < 1e-4) {
					t.Fatalf("sweep %d, block %d, coefficient %d: %g, want %g", k+1, j, n, got, want)
				}
			}
		}
	}
}

func newTestRetrieval(t *testing.T, side int, settings ...string) (*Retrieval, []float32) {
	t.Helper()
	s := setCurvatures(t, scene.Casting(side, side+3))
	r, err := NewRetrieval(t.Context(), s.Input, check.Values(t, Task.Params, settings...), func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return r, s.Truth.Re
}

func TestTheDrawnCoefficientsAreTheFrames(t *testing.T) {
	r, v := newTestRetrieval(t, 14, "on", "haar", "block", "5")
	x := r.Analyse(v)
	if got, want := vec.Dot(x.Re, x.Re), vec.Dot(v, v); math.Abs(got/want-1) > 1e-5 {
		t.Errorf("the frame is tight, but the energy is %g of %g", got, want)
	}
	at := 6*r.Cols + 7
	if got, want := x.Re[7*x.Cols+8], (v[at]+v[at+1]+v[at+r.Cols]+v[at+r.Cols+1])/4; abs(got-want) > 1e-6 {
		t.Errorf("an average is %g, want %g", got, want)
	}
	block, unknowns := r.MiddleBlock().Re, r.Unknowns().Re
	if size := vec.Dot(block, unknowns); size != vec.Dot(block, block) || size < 4*3 || size > 4*7 || unknowns[0] != 0 {
		t.Errorf("a block of about 5 positions has %g coefficients", size)
	}
}

// F is most concave where the field is zero.
func TestConcavityBoundsTheWholeOfF(t *testing.T) {
	r, _ := newTestRetrieval(t, 14)
	field, h := make([]float32, r.h.Len()), r.delta/20
	flat := r.misfit(field, r.delta) / 2
	field[slices.Index(r.moduli, slices.Max(r.moduli))] = h
	if got, want := r.Concavity(), -2*(r.misfit(field, r.delta)/2-flat)/float64(h*h); math.Abs(got/want-1) > 0.1 {
		t.Errorf("got %g, want %g", got, want)
	}
}
