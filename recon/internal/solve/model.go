package solve

import (
	"gonum.org/v1/gonum/mat"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// Model is a measurement that is known only roughly. It adds the unknowns Y to a Problem, and Weight/2·‖Y‖² to its
// objective, which makes it regularized structured total least squares. In the papers, Weight is σw²/σe².
type Model struct {
	*linop.Structured
	Y      []float32
	Weight float64
}

// maxDense is the most terms whose normal equations are written out. More take conjugate gradients.
const maxDense = 32

// modelSolver minimises the objective in Y, where it is quadratic.
type modelSolver struct {
	*Problem
	residual                    func()
	bx, misfit, column          []float32
	descent, direction, product []float32

	normal        *mat.SymDense
	right, change *mat.VecDense
	cholesky      mat.Cholesky
}

// modelBlock returns the blocks, none or one, that correct the model: exactly, or by one gradient step.
func (p *Problem) modelBlock(exact bool) []Block {
	if p.Model == nil {
		return nil
	}
	n, terms := p.Measure.Len(), len(p.Model.Y)
	s := &modelSolver{
		Problem: p, bx: p.Arena.Floats(n), misfit: p.Arena.Floats(n), column: p.Arena.Floats(n),
		descent: p.Arena.Floats(terms), direction: p.Arena.Floats(terms), product: p.Arena.Floats(terms),
	}
	s.residual = p.residual(s.misfit, s.bx)
	solve := func() { s.conjugate(1) }
	if exact && terms > maxDense {
		solve = func() { s.conjugate(maxDense) }
	} else if exact {
		s.normal, s.right, s.change = mat.NewSymDense(terms, nil), mat.NewVecDense(terms, nil), mat.NewVecDense(terms, nil)
		solve = s.dense
	}
	return []Block{{Update: func() {
		p.Model.Linearise(p.X)
		p.Measure.Forward(s.bx, p.X)
		s.residual()
		p.Model.Adjoint(s.descent, s.misfit)
		vec.Add(s.descent, -float32(p.Model.Weight), p.Model.Y)
		solve()
		p.Model.Set(p.Model.Y)
	}}}
}

// curve sets product to the Hessian times direction.
func (s *modelSolver) curve() {
	s.Model.Forward(s.column, s.direction)
	linop.Weighted{Factors: s.Mask}.Weigh(s.column, s.column)
	s.Model.Adjoint(s.product, s.column)
	vec.Add(s.product, float32(s.Model.Weight), s.direction)
}

func (s *modelSolver) dense() {
	for i, slope := range s.descent {
		clear(s.direction)
		s.direction[i] = 1
		s.curve()
		for j := range i + 1 {
			s.normal.SetSym(i, j, float64(s.product[j]))
		}
		s.normal.SetSym(i, i, s.normal.At(i, i)*(1+1e-6)) // rounding must not make it indefinite
		s.right.SetVec(i, float64(slope))
	}
	if !s.cholesky.Factorize(s.normal) || s.cholesky.SolveVecTo(s.change, s.right) != nil {
		s.conjugate(maxDense)
		return
	}
	for i := range s.Model.Y {
		s.Model.Y[i] += float32(s.change.AtVec(i))
	}
}

// conjugate takes steps of conjugate gradients. The first is a gradient step of the best length.
func (s *modelSolver) conjugate(steps int) {
	copy(s.direction, s.descent)
	first := vec.Dot(s.descent, s.descent)
	for size := first; steps > 0 && size > 1e-8*first; steps-- {
		s.curve()
		curvature := vec.Dot(s.direction, s.product)
		if !(curvature > 0) {
			return
		}
		vec.Add(s.Model.Y, float32(size/curvature), s.direction)
		vec.Add(s.descent, -float32(size/curvature), s.product)
		next := vec.Dot(s.descent, s.descent)
		vec.Combine(s.direction, 1, s.descent, float32(next/size), s.direction)
		size = next
	}
}

// doubt returns the model's part of the objective.
func (p *Problem) doubt() float64 {
	if p.Model == nil {
		return 0
	}
	return p.Model.Weight / 2 * vec.Dot(p.Model.Y, p.Model.Y)
}
