package fringe

import (
	"context"
	"slices"

	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// blocks poses the model with a block for each factor.
func (m *model) blocks() *solve.Blocks {
	descent := m.arena.Floats(m.len())
	return &solve.Blocks{
		X: m.scene.values, Objective: m.objective, Arena: m.arena,
		Unexplained: func() float64 { return 2 * m.misfit() / vec.Dot(m.data, m.data) },
		Coupled: func() []solve.Coupled {
			return []solve.Coupled{m.coupled(&m.scene, descent), m.coupled(&m.fringes, descent)}
		},
		Coordinates: func(_ context.Context, scaling solve.Scaling) []solve.Coordinates {
			longest := new([2]float32)
			return []solve.Coordinates{m.coordinates(&m.scene, descent, scaling, longest, 0), m.coordinates(&m.fringes, descent, scaling, longest, 1)}
		},
	}
}

// coupled is the paper's Algorithm 3, with its denominators put right.
func (m *model) coupled(f *factor, descent []float32) solve.Coupled {
	var c float32
	prox := inChunks(m.len(), func(u []float32, at int, above, below []float32) {
		vec.MulAdd(above, f.other[at:], m.data[at:], c, u)
		vec.Add(above, 1, descent[at:])
		m.curvature(below, f, at, c)
		vec.Div(u, above, below)
		f.bound(u)
	})
	return solve.Coupled{
		X: f.values,
		Descent: func() ([]float32, float32) {
			f.descent(descent)
			return descent, f.lipschitz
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
	vec.Mul(dst, dst, m.mask[at:])
	vec.Affine(dst, 1, dst, more)
}

// coordinates takes all but the bounds as the smooth part. Longest holds each block's last safe step, and this one is block i.
func (m *model) coordinates(f *factor, descent []float32, scaling solve.Scaling, longest *[2]float32, i int) solve.Coordinates {
	steps := m.arena.Floats(m.len())
	linearise := inChunks(m.len(), func(descent []float32, at int, misfit, _ []float32) {
		vec.Mul(misfit, f.values[at:], f.other[at:])
		vec.MulAdd(misfit, misfit, m.mask[at:], -1, m.data[at:])
		vec.MulAdd(descent, misfit, f.other[at:], -1, descent)
		vec.Scale(descent, -1, descent)
		m.curvature(misfit, f, at, f.lipschitz)
		vec.Reciprocal(steps[at:at+len(descent)], 1, misfit, 0)
	})
	block := solve.Coordinates{X: f.values, Steps: steps, Prox: func(float32) { f.bound(f.values) }}
	if scaling != solve.PerUnknown {
		block.Steps = make([]float32, 1)
	}
	block.Descent = func() []float32 {
		f.descent(descent)
		linearise.Run(descent, nil)
		if scaling != solve.PerUnknown {
			longest[i] = slices.Min(steps)
			if block.Steps[0] = longest[i]; scaling == solve.Uniform && longest[1-i] > 0 {
				block.Steps[0] = min(longest[0], longest[1])
			}
		}
		return descent
	}
	return block
}
