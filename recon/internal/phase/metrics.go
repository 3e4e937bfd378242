package phase

import (
	"context"
	"math"

	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

var metricParam = param.Param{
	Name: "metric", Title: "Metric", Help: "What the step lengths for projections allow for.", Kind: param.Choice, Default: "block", Advanced: true,
	Choices: []param.Entry{
		{Name: "block", Title: "The block", Help: "The coefficients that change together."},
		{Name: "paper", Title: "All blocks", Help: "All coefficients, as printed in the paper. The steps are much shorter."},
	},
}

// options returns the settings of an algorithm.
func options(a *menu.Algorithm) []param.Param {
	step, shuffle := menu.StepParam, menu.ShuffleParam
	step.Default, step.Help = param.Auto, "The step, in units of the metric. Automatic is 1 with inertia, and the paper's 1.9 without."
	shuffle.Default = "1"
	all := []param.Param{metricParam, menu.InertiaParam, {
		Name: "block", Title: "Block size Q", Kind: param.Integer, Default: param.Auto, Min: 1, Max: maxBlock, Advanced: true,
		Help: "How many pixels' coefficients are updated together.",
	}, step, shuffle}
	if a != menu.BCVMFB {
		return all[1:]
	}
	return all
}

// setCurvatures sets each block's steps to its curvature. Jointly is the paper's own diagonal metric. It stops once ctx is cancelled.
func (m *model) setCurvatures(ctx context.Context, scaling solve.Scaling, jointly bool) {
	switch scaling {
	case solve.PerUnknown:
		_ = m.h.majorise(ctx, m.blocks, jointly) // its one error is ctx's, which the loop reports
	case solve.PerBlock:
		for _, b := range m.blocks {
			vec.Fill(b.steps, m.lipschitz(ctx, b))
		}
	case solve.Uniform:
		lipschitz := m.lipschitz(ctx, newBlocks(m.measurement, m.blocks[0].basis, maxBlock)[0])
		for _, b := range m.blocks {
			vec.Fill(b.steps, lipschitz)
		}
	}
}

// lipschitz finds the largest curvature of ½‖HWx‖² in a block by power iteration, which approaches it from below.
func (m *model) lipschitz(ctx context.Context, b *block) float32 {
	const leastSteps, mostSteps, converged, safety = 3, 30, 1.005, 1.05
	x, patch, field := make([]float32, len(b.x)), make([]float32, len(b.support)), m.residual
	vec.Fill(x[:b.positions()], 1)
	size := math.Sqrt(vec.Dot(x, x))
	for k, last := 0, 0.0; k < mostSteps && ctx.Err() == nil && size > 0 && (k < leastSteps || size > converged*last); k++ {
		vec.Scale(x, float32(1/size), x)
		b.synthesise(patch, x)
		clear(field)
		m.h.AddFrom(field, patch, b.area)
		m.h.AdjointOn(patch, field, b.area)
		b.analyse(x, patch)
		last, size = size, math.Sqrt(vec.Dot(x, x))
	}
	return float32(safety * size)
}

// pose returns the model for the solver.
func (m *model) pose(jointly bool) *solve.Blocks {
	return &solve.Blocks{
		X: m.v, Objective: m.objective, Swept: m.compose, Arena: &vec.Arena{},
		Unexplained: func() float64 {
			m.updateField()
			return m.misfit(m.field, 0) / vec.Dot(m.moduli, m.moduli)
		},
		Coordinates: func(ctx context.Context, scaling solve.Scaling) (blocks []solve.Coordinates) {
			m.setCurvatures(ctx, scaling, jointly)
			for _, b := range m.blocks {
				b.invertMetric()
				blocks = append(blocks, m.coordinates(b))
			}
			return blocks
		},
	}
}

// invertMetric turns curvatures into steps. What the measurements do not see stays as it is.
func (b *block) invertMetric() {
	n := b.positions()
	b.eachPosition(func(position, top, bottom int) {
		for i := position; i < len(b.steps); i += n {
			if b.hidden(top, bottom) || b.steps[i] < 1e-20 {
				b.steps[i] = 0
			} else {
				b.steps[i] = 1 / b.steps[i]
			}
		}
	})
}
