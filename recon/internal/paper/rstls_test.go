package paper

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
)

// dense is an rstls problem in matrices, for writing out the papers' steps. The engine works by Fourier transforms instead.
type dense struct {
	*rstls
	y []float64
}

const denseRows, denseCols = 7, 8

// newDense has errors and a weight so large that every step of an algorithm shows.
func newDense(kind *penalty.Kind, filters *linop.Filters) *dense {
	r := rstls{truth: scene.Casting(denseRows, denseCols), sigmaW: 0.05, sigmaE: 0.2, weight: 0.05, penalty: kind, filters: filters}
	return &dense{r.observe(2, 0, (*rand.Rand).NormFloat64), make([]float64, 6)}
}

// matrices returns A + Σ yᵢAᵢ, and B(x).
func (d *dense) matrices(x, y []float64) (a, b mat.Matrix) {
	jacobian, _ := rstln{d.rstls}.linearise(x, y)
	return jacobian.Slice(0, len(x), 0, len(x)), jacobian.Slice(0, len(x), len(x), len(x)+len(y))
}

func times(m mat.Matrix, x []float64) []float64 {
	var product mat.VecDense
	product.MulVec(m, mat.NewVecDense(len(x), x))
	return product.RawVector().Data
}

// gradient returns that of ‖Ax − b‖², and its Lipschitz constant.
func (d *dense) gradient(x []float64) ([]float64, float64) {
	a, _ := d.matrices(x, d.y)
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	residual := floats.SubTo(make([]float64, len(x)), times(a, x), widen(d.blurred))
	floats.Scale(2, residual)
	return times(a.T(), residual), 2 * math.Pow(svd.Values(nil)[0], 2)
}

// fitPSF is the SPA paper's (3.11).
func (d *dense) fitPSF(x []float64) {
	a, b := d.matrices(x, make([]float64, len(d.y)))
	var normal mat.Dense
	normal.Mul(b.T(), b)
	for i := range d.y {
		normal.Set(i, i, normal.At(i, i)+d.sigmaW*d.sigmaW/(d.sigmaE*d.sigmaE))
	}
	right := times(b.T(), floats.SubTo(make([]float64, len(x)), widen(d.blurred), times(a, x)))
	if err := mat.NewVecDense(len(d.y), d.y).SolveVec(&normal, mat.NewVecDense(len(right), right)); err != nil {
		panic(err)
	}
}

func TestLassoMeetsItsOptimalityConditions(t *testing.T) {
	const size, penalised, lambda = 12, 9, 2.5
	for seed := range uint64(5) {
		var gram mat.SymDense
		gram.SymOuterK(1, mat.NewDense(size, 20, widen(check.Random(size*20, seed))))
		right := widen(check.Random(size, seed+9))
		floats.Scale(4, right)
		v := lasso(&gram, right, lambda, penalised)
		for j, pull := range floats.SubTo(make([]float64, size), right, times(&gram, v)) {
			want := math.Copysign(lambda, v[j])
			if j >= penalised {
				want = 0
			} else if math.Abs(v[j]) < 1e-8 {
				want = min(max(pull, -lambda), lambda)
			}
			if !(math.Abs(pull-want) < 1e-6) {
				t.Errorf("seed %d: entry %d is %g under a pull of %g", seed, j, v[j], pull)
			}
		}
	}
}

func TestRSTLNAndNAMReachOneMinimum(t *testing.T) {
	d := newDense(penalty.L1, linop.Pixels)
	d.sigmaE = 0.01 // which leaves one minimum
	newton, nested := iterates(t, rstln{d.rstls}, d.problem(), 10), iterates(t, solve.NAM{Inner: 200, Doubling: 10}, d.problem(), 3000)
	if gap := check.Distance(newton[9], nested[2999]); gap > 5e-3 || !slices.ContainsFunc(nested[2999], func(x float32) bool { return x == 0 }) {
		t.Errorf("they are %g apart, and the ℓ1 term should leave zeros in %v", gap, nested[2999])
	}
}
