package phase

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// analysis is a prior on the pixels themselves: ϑa‖v − ω‖² + λ Σ φ(‖(Lv)ᵢ‖), within bounds, for a smooth φ.
// The second term ties the blocks together, so each sweep replaces it by a separable parabola.
type analysis struct {
	weights
	shape              linop.Shape
	smooth             *solve.Smooth
	majorise           func(descent, curvature, v []float32)
	descent, curvature []float32 // the parabola's
}

func newAnalysis(w weights, filters *linop.Filters, group int, shape linop.Shape) *analysis {
	arena := &vec.Arena{}
	l := linop.NewTransform(filters, shape, nil, arena)
	l.Group = group
	smooth := solve.NewSmooth(&solve.Prior{Weight: w.weight, Penalty: w.penalty, Transform: l}, arena)
	return &analysis{w, shape, smooth, smooth.Majorant(arena), arena.Floats(shape.Len()), arena.Floats(shape.Len())}
}

func (*analysis) basis() *basis         { return pixelBasis }
func (p *analysis) prepare(v []float32) { p.majorise(p.descent, p.curvature, v) }

func (p *analysis) prox(b *block, before []float32, gamma float32) {
	b.eachPosition(func(i, _, _ int) {
		at := (b.area.Min.Y+i/b.area.Dx())*p.shape.Cols + b.area.Min.X + i%b.area.Dx()
		step, curvature := gamma*b.steps[i], p.curvature[at]
		b.x[i] = (b.x[i] + step*(p.descent[at]+curvature*before[i]+2*p.hold*p.mean)) / (1 + step*(curvature+2*p.hold))
	})
	p.clip(b.x)
}

func (p *analysis) value(blocks []*block, v []float32) float64 {
	sum := p.smooth.Value(v)
	for _, b := range blocks {
		sum += p.meanPenalty(b.x)
	}
	return sum
}
