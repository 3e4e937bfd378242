package paper

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/solve"
)

// rstln is the Gauss-Newton method (5.2) of the SPA paper, for a small problem with ℓ1 on the pixels. It comes from Pruessner and
// O'Leary, "Blind deconvolution using a regularized structured total least norm algorithm".
// It works in double precision, as its steps would not settle in single.
type rstln struct{ *rstls }

func (rstln) Fit(solve.Form) error { return nil }

func (r rstln) Start(_ context.Context, posed solve.Posed, _ int) *solve.Method {
	p := posed.(*solve.Problem)
	n := len(p.X)
	point := append(widen(p.X), widen(p.Model.Y)...)
	objective := func() float64 {
		jacobian, target := r.linearise(point[:n], point[n:])
		var residual mat.VecDense
		residual.MulVec(jacobian, mat.NewVecDense(len(point), point))
		residual.SubVec(&residual, target)
		return (mat.Dot(&residual, &residual)+p.Model.Weight*floats.Dot(point[n:], point[n:]))/2 + float64(p.Weight)*floats.Norm(point[:n], 1)
	}
	return &solve.Method{X: p.X, Objective: objective, Step: func(int) {
		jacobian, target := r.linearise(point[:n], point[n:])
		var gram mat.SymDense
		var right mat.VecDense
		gram.SymOuterK(1, jacobian.T())
		right.MulVec(jacobian.T(), target)
		for j := n; j < len(point); j++ {
			gram.SetSym(j, j, gram.At(j, j)+p.Model.Weight)
		}
		point = lasso(&gram, right.RawVector().Data, float64(p.Weight), n)
		for j := range p.X {
			p.X[j] = float32(point[j])
		}
	}}
}

// linearise returns the J and t for which the residual near (x, y) is J·(x′, y′) − t: J is (A + Σ yᵢAᵢ, B(x)), and t is b + B(x)y.
func (r rstln) linearise(x, y []float64) (*mat.Dense, *mat.VecDense) {
	n, rows, cols, blur := len(x), r.truth.Rows, r.truth.Cols, r.observedPSF
	jacobian, target := mat.NewDense(n, n+len(y), nil), widen(r.blurred)
	for i, term := range psf.Rings(blur) {
		for k, at := range term.At {
			down, across, value := at/blur.Cols-blur.Rows/2, at%blur.Cols-blur.Cols/2, float64(term.Value[k])
			for pixel := range n {
				source, row := (pixel/cols-down+rows)%rows*cols+(pixel%cols-across+cols)%cols, jacobian.RawRowView(pixel)
				row[source] += (1 + y[i]) * value
				row[n+i] += value * x[source]
				target[pixel] += y[i] * value * x[source]
			}
		}
	}
	return jacobian, mat.NewVecDense(n, target)
}

func widen(x []float32) []float64 {
	wide := make([]float64, len(x))
	for i, value := range x {
		wide[i] = float64(value)
	}
	return wide
}
