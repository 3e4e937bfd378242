package fringe

import (
	"context"
	"slices"

	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// blocks poses the model with a block for each factor.
func (m *model) blocks() *solve.Blocks {
	pull := m.arena.Floats(m.len())
	return &solve.Blocks{
		X: m.scene.values, Objective: m.objective, Arena: m.arena,
		Unexplained: func() float64 { return 2 * m.misfit() / vec.Dot(m.data, m.data) },
		Coupled:     func() []solve.Coupled { return []solve.Coupled{m.coupled(&m.scene, pull), m.coupled(&m.fringes, pull)} },
		Coordinates: func(_ context.Context, scaling solve.Scaling) []solve.Coordinates {
			longest := new([2]float32)
			return []solve.Coordinates{m.coordinates(&m.scene, pull, scaling, longest, 0), m.coordinates(&m.fringes, pull, scaling, longest, 1)}
		},
	}
}

// coupled is the paper's Algorithm 3, with its denominators put right.
func (m *model) coupled(f *factor, pull []float32) solve.Coupled {
	var c float32
	prox := inChunks(m.len(), func(u []float32, at int, above, below []float32) {
		vec.MulAdd(above, f.other[at:], m.data[at:], c, u)
		vec.Add(above, 1, pull[at:])
		m.curvature(below, f, at, c)
		vec.Div(u, above, below)
		f.bound(u)
	})
	return solve.Coupled{
		X: f.values,
		Descent: func() ([]float32, float32) {
			f.descent(pull)
			return pull, f.lipschitz
		},
		Prox: func(_ []float32, inverseStep float32) {
			c = inverseStep
			prox.Run(f.values, nil)
		},
	}
}

// curvature sets dst to the data term's second derivative in f, from pixel at onwards, plus more.
func (m *model) curvature(dst []float32, f *factor, at int, more float32) {
	vec.Mul(dst, f.other[at:], f.other[at:])
	vec.Mul(dst, dst, m.seen[at:])
	vec.Affine(dst, 1, dst, more)
}

// coordinates takes all but the bounds as the smooth part. Longest holds each block's last safe step, and this one is block i.
func (m *model) coordinates(f *factor, pull []float32, scaling solve.Scaling, longest *[2]float32, i int) solve.Coordinates {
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
	if scaling != solve.PerUnknown {
		block.Steps = make([]float32, 1)
	}
	block.Descent = func() []float32 {
		f.descent(pull)
		linearise.Run(pull, nil)
		if scaling != solve.PerUnknown {
			longest[i] = slices.Min(steps)
			if block.Steps[0] = longest[i]; scaling == solve.Uniform && longest[1-i] > 0 {
				block.Steps[0] = min(longest[0], longest[1])
			}
		}
		return pull
	}
	return block
}
