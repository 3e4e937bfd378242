package paper

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// rstlnStep takes one Gauss-Newton step on a small problem with ℓ1 on the pixels, as in Pruessner and O'Leary,
// "Blind deconvolution using a regularized structured total least norm algorithm".
// The linearised problem is solved densely, by reweighted least squares.
func rstlnStep(p *solve.Problem) error {
	n, terms := len(p.X), len(p.Model.Y)
	p.Model.Linearise(p.X)
	jacobian, column, unit := mat.NewDense(n, n+terms, nil), make([]float32, n), make([]float32, n+terms)
	for j := range unit {
		if unit[j] = 1; j < n {
			p.A.Forward(column, unit[:n])
		} else {
			p.Model.Forward(column, unit[n:])
		}
		unit[j] = 0
		jacobian.SetCol(j, widen(column))
	}
	// In the new point (x, y), the linearised residual is J·(x, y) − (b + Σ yᵢᵏAᵢxᵏ).
	p.Model.Forward(column, p.Model.Y)
	vec.Add(column, 1, p.Data.Observed)
	var right, next mat.VecDense
	right.MulVec(jacobian.T(), mat.NewVecDense(n, widen(column)))
	var gram mat.SymDense
	gram.SymOuterK(1, jacobian.T())

	const reweightings = 4
	for range reweightings {
		normal := mat.NewSymDense(n+terms, nil)
		normal.CopySym(&gram)
		for j := range unit {
			weight := p.Model.Weight
			if j < n {
				weight = float64(p.Weight) / max(math.Abs(float64(p.X[j])), 1e-6)
			}
			normal.SetSym(j, j, normal.At(j, j)+weight)
		}
		var cholesky mat.Cholesky
		if !cholesky.Factorize(normal) || cholesky.SolveVecTo(&next, &right) != nil {
			return errors.New("the Gauss-Newton equations are singular")
		}
		for j := range p.X {
			p.X[j] = float32(next.AtVec(j))
		}
	}
	for j := range p.Model.Y {
		p.Model.Y[j] = float32(next.AtVec(n + j))
	}
	p.Model.Set(p.Model.Y)
	return nil
}

func widen(x []float32) []float64 {
	wide := make([]float64, len(x))
	for i, value := range x {
		wide[i] = float64(value)
	}
	return wide
}
