package solve

import (
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// Problem is to minimise f(Ax; b) + prior(x).
type Problem struct {
	X    []float32 // the start, and then the answer
	A    linop.Operator
	Data *dataterm.Term
	Prior

	// Completable says that the data have no wide gaps, away from the margins of a picture.
	Completable bool

	Model *Model // nil if A is known exactly
	Arena *vec.Arena

	completion *completion // nil before Complete
}

// Form implements Posed.
func (p *Problem) Form() Form {
	return Form{
		Composite: true, Haar: p.Transform.Filters == linop.Haar, Model: p.Model != nil,
		Quadratic: linop.IsLinear(p.A) && p.Data.Noise == dataterm.Gaussian{},
	}
}

// method returns the Method of a step that minimises the problem as it stands.
func (p *Problem) method(step func(k int)) *Method {
	return &Method{X: p.X, Step: p.bounded(step), Objective: p.objective(), Unexplained: p.unexplained}
}

// bounded returns a step that ends within the prior's bounds.
func (p *Problem) bounded(step func(k int)) func(k int) {
	return func(k int) {
		if step(k); p.Project != nil {
			p.Project(p.X)
		}
	}
}

// measured returns a new Ax.
func (p *Problem) measured() []float32 {
	ax := p.Arena.Floats(p.A.Len())
	p.A.Forward(ax, p.X)
	return ax
}

// lipschitz bounds the curvature of f(Ax).
func (p *Problem) lipschitz() float32 { return p.Data.Noise.Curvature() * p.A.Bound() }

// descent returns a function that sets dst to minus the gradient of f(Ax) at X.
func (p *Problem) descent() func(dst []float32) {
	ax := p.Arena.Floats(p.A.Len())
	return func(dst []float32) {
		p.A.Forward(ax, p.X)
		p.Data.Descent(ax, ax)
		p.A.Adjoint(dst, ax)
	}
}

// descend takes a step in metric on f(Ax) + c/2·‖Lx − w‖², given ax and pull = c·Lᵀ(w − Lx). It overwrites spare.
func (p *Problem) descend(metric linop.Metric, ax, spare, pull []float32, c float32) {
	p.Data.Descent(spare, ax)
	if inverse := 1 / p.Data.Noise.Curvature(); inverse != 1 {
		vec.Scale(spare, inverse, spare)
		vec.Scale(pull, inverse, pull)
		c *= inverse
	}
	metric.Descend(p.X, ax, spare, pull, c)
}

// weights returns the data term's weights as an operator.
func (p *Problem) weights() linop.Diagonal {
	return linop.Diagonal{Factors: p.Data.Weights, Planes: p.Data.Planes()}
}

func (p *Problem) identity() *linop.Transform {
	return linop.NewTransform(linop.Pixels, p.A.Domain(), nil, p.Arena)
}

func (p *Problem) unexplained() float64 {
	defer p.Arena.Scope()()
	return p.Data.Unexplained(p.measured())
}

// objective returns a function that evaluates the problem at X.
func (p *Problem) objective() func() float64 {
	var ax, lx []float32
	return func() float64 {
		if ax == nil {
			ax, lx = p.Arena.Floats(p.A.Len()), p.Arena.Floats(p.Transform.Len())
		}
		p.A.Forward(ax, p.X)
		p.Transform.Forward(lx, p.X)
		return p.Data.Value(ax) + p.cost(lx) + p.Model.cost()
	}
}
