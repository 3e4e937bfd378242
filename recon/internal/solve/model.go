package solve

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// Model is an operator that is known only roughly. It adds the unknowns Y to a Problem with Gaussian noise, and
// Weight/2·‖Y‖² to its objective, which makes it regularized structured total least squares. In the papers, Weight is σw²/σe².
type Model struct {
	*linop.Structured
	Y      []float32
	Weight float64
}

// cost returns the part of the objective that is the model's, which may be nil.
func (m *Model) cost() float64 {
	if m == nil {
		return 0
	}
	return m.Weight / 2 * vec.Dot(m.Y, m.Y)
}

// maxDense is the most terms whose normal equations are written out. More take as many steps of conjugate gradients.
const maxDense = 32

// modelBlock returns the blocks, none or one, that correct the model: exactly, or by one gradient step of the best length.
func (p *Problem) modelBlock(ctx context.Context, exact bool) []Block {
	model := p.Model
	if model == nil {
		return nil
	}
	terms, observed, descent := len(model.Y), p.Arena.Floats(p.A.Len()), p.Arena.Floats(len(model.Y))
	hessian := func(dst, y []float32) {
		model.Forward(observed, y)
		p.weights().Forward(observed, observed)
		model.Adjoint(dst, observed)
		vec.Add(dst, float32(model.Weight), y)
	}
	cg, steps := linop.NewConjugateGradient(terms, hessian, nil, p.Arena), 1
	dense := func() bool { return false }
	if exact {
		if steps = maxDense; terms <= maxDense {
			dense = denseSolver(ctx, model.Y, descent, hessian)
		}
	}
	return []Block{{Update: func() {
		model.Linearise(p.X)
		p.A.Forward(observed, p.X)
		p.Data.Descent(observed, observed)
		model.Adjoint(descent, observed)
		vec.Add(descent, -float32(model.Weight), model.Y)
		if !dense() {
			cg.Solve(ctx, model.Y, descent, steps)
		}
		model.Set(model.Y)
	}}}
}

// denseSolver returns a function that adds hessian⁻¹·descent to y by Cholesky's method, or reports that it cannot.
func denseSolver(ctx context.Context, y, descent []float32, hessian func(dst, y []float32)) func() bool {
	n := len(y)
	normal, right, change := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	unit, column := make([]float32, n), make([]float32, n)
	var cholesky mat.Cholesky
	return func() bool {
		for i := 0; i < n && ctx.Err() == nil; i++ {
			clear(unit)
			unit[i] = 1
			hessian(column, unit)
			for j := range i + 1 {
				normal.SetSym(i, j, float64(column[j]))
			}
			normal.SetSym(i, i, normal.At(i, i)*(1+1e-6)) // rounding must not make it indefinite
			right.SetVec(i, float64(descent[i]))
		}
		if !cholesky.Factorize(normal) || cholesky.SolveVecTo(change, right) != nil {
			return false
		}
		for i := range y {
			y[i] += float32(change.AtVec(i))
		}
		return true
	}
}
