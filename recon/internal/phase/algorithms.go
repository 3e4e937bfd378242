package phase

import (
	"context"
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// algorithm is a metric for solve's block steps. As in the paper, nothing else sets the three apart.
type algorithm struct {
	param.Entry
	effort int // its iterations for each of BC-VMFB's
	// metric sets each block's steps to its curvature.
	metric func(ctx context.Context, m *model, values param.Values) error
}

var algorithms = []algorithm{
	{entry(solve.BCVMFB, "A step length for each coefficient.", metricParam), 1, diagonal},
	{entry(solve.PALM, "A step length for each block."), 1, blockwise},
	{entry(solve.BCFB, "One step length for all."), 4, uniform},
}

var metricParam = param.Param{
	Name: "metric", Title: "Metric", Help: "What the step lengths for projections allow for.", Kind: param.Choice, Default: "block", Advanced: true,
	Choices: []param.Entry{
		{Name: "block", Title: "The block", Help: "The coefficients that change together."},
		{Name: "paper", Title: "All blocks", Help: "All coefficients, as printed in the paper. The steps are much shorter."},
	},
}

func entry(a *solve.Algorithm, help string, own ...param.Param) param.Entry {
	return param.Entry{Name: a.Name, Title: a.Title, Help: help, Params: append(own,
		solve.InertiaParam,
		param.Param{
			Name: "block", Title: "Block size Q", Kind: param.Integer, Default: param.Auto, Min: 1, Max: maxBlock, Advanced: true,
			Help: "How many pixels' coefficients are updated together.",
		},
		param.Param{
			Name: "step", Title: "Step γ", Kind: param.Number, Default: param.Auto, Min: 0.01, Max: 1.99, Advanced: true,
			Help: "The step, in units of the metric. Automatic is 1 with inertia, and the paper's 1.9 without.",
		},
		param.Param{
			Name: "shuffle", Title: "Shuffle", Kind: param.Integer, Default: "1", Min: 0, Max: 1e9, Advanced: true,
			Help: "0 takes the blocks in turn; any other number is the seed of a random order.",
		},
	)}
}

func diagonal(ctx context.Context, m *model, values param.Values) error {
	return m.h.majorise(ctx, m.blocks, values.Text[metricParam.Name] == "paper")
}

func blockwise(ctx context.Context, m *model, _ param.Values) error {
	for _, b := range m.blocks {
		if err := ctx.Err(); err != nil {
			return err
		}
		vec.Fill(b.steps, m.lipschitz(b))
	}
	return nil
}

func uniform(_ context.Context, m *model, _ param.Values) error {
	lipschitz := m.lipschitz(newBlocks(m.shot, maxBlock)[0])
	for _, b := range m.blocks {
		vec.Fill(b.steps, lipschitz)
	}
	return nil
}

// lipschitz finds the largest curvature of ½‖HWx‖² in a block by power iteration, which approaches it from below.
func (m *model) lipschitz(b *block) float32 {
	x, patch, field := make([]float32, len(b.x)), make([]float32, len(b.support)), m.residual
	vec.Fill(x[:b.positions()], 1)
	size := math.Sqrt(vec.Dot(x, x))
	for k, last := 0, 0.0; k < 30 && size > 0 && (k < 3 || size > 1.005*last); k++ {
		vec.Scale(x, float32(1/size), x)
		b.synthesise(patch, x)
		clear(field)
		m.h.AddFrom(field, patch, b.area)
		m.h.AdjointOn(patch, field, b.area)
		b.analyse(x, patch)
		last, size = size, math.Sqrt(vec.Dot(x, x))
	}
	return float32(1.05 * size)
}

// method returns the algorithm with step gamma. An iteration updates every block once.
func (m *model) method(ctx context.Context, a algorithm, gamma float32, values param.Values) (*solve.Method, error) {
	if err := a.metric(ctx, m, values); err != nil {
		return nil, err
	}
	var blocks []solve.Block
	for _, b := range m.blocks {
		b.invertMetric()
		block := m.coordinates(b).ForwardBackward(gamma)
		update := block.Update
		blocks = append(blocks, solve.Block{State: [][]float32{b.x}, Update: func() {
			if ctx.Err() == nil { // a sweep can take seconds
				update()
			}
		}})
	}
	sweep := solve.Alternate(blocks, solve.Inertia(values), &vec.Arena{})
	if seed := uint64(values.Number("shuffle")); seed != 0 {
		sweep = solve.Shuffled(sweep, blocks, seed)
	}
	return &solve.Method{Objective: m.objective, Step: func(k int) {
		sweep(k)
		m.compose()
	}}, nil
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
