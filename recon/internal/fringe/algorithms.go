package fringe

import (
	"slices"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// algorithm is one of solve's, applied to each factor in turn.
type algorithm struct {
	param.Entry
	effort int // its iterations for each of ASAP's
	update func(m *model, f *factor, pull []float32, inertial bool) solve.Block
}

var algorithms = []algorithm{
	{entry(solve.ASAP, "Fits the product exactly at each step."), 1, (*model).adapted},
	{entry(solve.PALM, "Gradient steps, with one length for the scene and one for the fringes."), 2, gradientSteps(false)},
	{entry(solve.BCVMFB, "Gradient steps, with a length for each pixel."), 1, gradientSteps(true)},
}

func entry(a *solve.Algorithm, help string) param.Entry {
	return param.Entry{Name: a.Name, Title: a.Title, Help: help, Params: []param.Param{solve.InertiaParam}}
}

func (m *model) method(a algorithm, values param.Values) *solve.Method {
	inertia, pull := solve.Inertia(values), m.arena.Floats(m.len())
	var blocks []solve.Block
	for _, f := range []*factor{&m.scene, &m.fringes} {
		block := a.update(m, f, pull, inertia != nil)
		block.State = [][]float32{f.values}
		blocks = append(blocks, block)
	}
	return &solve.Method{Step: solve.Alternate(blocks, inertia, m.arena), Objective: m.objective}
}

// adapted is the paper's Algorithm 3, with its denominators put right.
func (m *model) adapted(f *factor, pull []float32, inertial bool) solve.Block {
	var stiffness float32
	prox := inChunks(m.len(), func(u []float32, at int, above, below []float32) {
		vec.MulAdd(above, f.other[at:], m.data[at:], stiffness, u)
		vec.Add(above, 1, pull[at:])
		m.curvature(below, f, at, stiffness)
		vec.Div(u, above, below)
		f.bound(u)
	})
	return solve.Coupled{
		Descent: func() ([]float32, float32) {
			f.descent(pull)
			return pull, f.lipschitz
		},
		Prox: func(_ []float32, c float32) {
			stiffness = c
			prox.Run(f.values, nil)
		},
	}.Adapted(inertial)
}

// curvature sets dst to the data term's second derivative in f, from pixel at onwards, plus more.
func (m *model) curvature(dst []float32, f *factor, at int, more float32) {
	vec.Mul(dst, f.other[at:], f.other[at:])
	vec.Mul(dst, dst, m.seen[at:])
	vec.Affine(dst, 1, dst, more)
}

// gradientSteps takes all but the bounds as the smooth part, in a metric that varies from pixel to pixel or not.
func gradientSteps(variable bool) func(*model, *factor, []float32, bool) solve.Block {
	return func(m *model, f *factor, pull []float32, _ bool) solve.Block {
		steps := m.arena.Floats(m.len())
		linearise := inChunks(m.len(), func(pull []float32, at int, misfit, _ []float32) {
			vec.Mul(misfit, f.values[at:], f.other[at:])
			vec.MulAdd(misfit, misfit, m.seen[at:], -1, m.data[at:])
			vec.MulAdd(pull, misfit, f.other[at:], -1, pull)
			vec.Scale(pull, -1, pull)
			m.curvature(misfit, f, at, f.lipschitz)
			vec.Reciprocal(steps[at:at+len(pull)], 1, misfit, 0)
		})
		block := solve.Coordinates{X: f.values, Steps: steps, Prox: func(float32) { f.bound(f.values) }}
		if !variable {
			block.Steps = make([]float32, 1)
		}
		block.Descent = func() []float32 {
			f.descent(pull)
			linearise.Run(pull, nil)
			if !variable {
				block.Steps[0] = slices.Min(steps)
			}
			return pull
		}
		return block.ForwardBackward(1)
	}
}
