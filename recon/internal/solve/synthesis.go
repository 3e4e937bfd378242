package solve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// synthesis is a Problem in the form x = Wc, with φ on the Haar coefficients c themselves. The coarse band could stand
// in for all others, so as in the BC-VMFB paper a quadratic term holds it near its start.
type synthesis struct {
	*Problem                  // with the whole frame as its Transform, which is Wᵀ
	c, start, spare []float32 // start has only the coarse bands
	image           []float32
	hold            float32
	gradient        func(dst []float32)
}

// coarseHold is the curvature of that term, in units of the prior's. More keeps the start's blur in the coarse band.
const coarseHold = 0.03

func (p *Problem) newSynthesis() *synthesis {
	shape, frame := p.Transform.Domain(), *p
	inverse := p.Arena.Floats(shape.Planes)
	vec.Reciprocal(inverse, 1, p.Transform.Gains, 0)
	frame.Transform = linop.NewTransform(linop.Frame, shape, inverse, p.Arena)
	frame.Transform.Group = 1
	n := frame.Transform.Len()
	s := &synthesis{
		Problem: &frame, c: p.Arena.Floats(n), spare: p.Arena.Floats(n), start: p.Arena.Floats(len(p.X)), image: p.Arena.Floats(len(p.X)),
		hold: coarseHold * p.curvature(), gradient: p.descent(),
	}
	linop.NewTransform(linop.Frame, shape, p.Transform.Gains, p.Arena).Forward(s.c, p.X)
	for plane := range shape.Planes {
		copy(vec.Part(s.start, plane, shape.Pixels()), s.band(s.c, plane, coarseBand))
	}
	return s
}

var coarseBand = linop.Frame.Bands - 1

func (s *synthesis) coarseToFine() (bands []int) {
	for band := coarseBand; band >= 0; band-- {
		bands = append(bands, band)
	}
	return bands
}

func (s *synthesis) band(c []float32, plane, band int) []float32 {
	return vec.Part(c, plane*s.Transform.Bands+band, s.Transform.Domain().Pixels())
}

// coordinates returns the block of these bands, with a metric that varies from band to band or not.
func (s *synthesis) coordinates(ctx context.Context, bands []int, scaling Scaling) Coordinates {
	steps := make([]float32, s.Transform.Domain().Planes*s.Transform.Bands)
	scalar := func() {
		for i := range steps {
			if slices.Contains(bands, i%s.Transform.Bands) {
				steps[i] = 1 / (s.lipschitz() * s.Transform.Bound())
			}
		}
	}
	scalar()
	if scaling == PerUnknown && s.Model == nil && s.Form().Quadratic { // a fitted metric would not keep up with a changing curvature
		s.fitMetric(ctx, steps, bands)
	}
	var gamma float32
	shrink := s.eachChunk(func(g *groups) {
		if steps[g.layer] == 0 {
			return
		}
		factor := g.temporary(1)
		penalty.Prox(s.Penalty, factor, g.norms(g.temporary(0), s.c), g.temporary(2), g.temporary(3), gamma*steps[g.layer]*s.Weight)
		for _, m := range g.members {
			vec.Mul(g.of(s.c, m), factor, s.c[m:])
		}
	})
	return Coordinates{
		X: s.c, Steps: steps,
		Descent: func() []float32 {
			if s.Model != nil {
				scalar()
			}
			s.gradient(s.image)
			s.Transform.Forward(s.spare, s.image)
			return s.spare
		},
		Prox: func(g float32) {
			gamma = g
			shrink()
			for plane, pull := 0, gamma*steps[coarseBand]*s.hold; pull > 0 && plane < s.Transform.Domain().Planes; plane++ {
				coarse := s.band(s.c, plane, coarseBand)
				vec.Combine(coarse, 1/(1+pull), coarse, pull/(1+pull), s.start[plane*len(coarse):])
			}
			s.Transform.Adjoint(s.X, s.c) // the Haar frame's adjoint keeps its argument
		},
	}
}

// fitMetric sets each band's step by how strongly the data see it, and then scales them all, by power iteration,
// to just majorise the block's curvature.
func (s *synthesis) fitMetric(ctx context.Context, steps []float32, bands []int) {
	defer s.Arena.Scope()()
	measured, noise, pixels := s.Arena.Floats(s.A.Len()), s.Arena.Floats(len(s.X)), s.Transform.Domain().Pixels()
	observe := func() { // multiplies spare by the Hessian
		s.Transform.Adjoint(s.image, s.spare)
		s.A.Forward(measured, s.image)
		s.weights().Forward(measured, measured)
		s.A.Adjoint(s.image, measured)
		s.Transform.Forward(s.spare, s.image)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range noise {
		noise[i] = random.Float32() - 0.5
	}
	s.Transform.Forward(s.spare, noise)
	white := s.energies(bands)
	observe()
	for i, seen := range s.energies(bands) {
		for at := bands[i]; at < len(steps); at += s.Transform.Bands {
			steps[at] /= float32(math.Sqrt(seen/white[i])) + 1e-3*s.A.Bound()
		}
	}
	weigh := func() (size float64) { // spare ← Steps·spare, and its size in the inverse metric beforehand
		for i, step := range steps {
			part := vec.Part(s.spare, i, pixels)
			size += float64(step) * vec.Dot(part, part)
			vec.Scale(part, step, part)
		}
		return size
	}
	s.Transform.Forward(s.spare, noise)
	curvature := weigh()
	const powerSteps, safety = 8, 1.15 // the power iteration approaches from below
	for k := 0; k < powerSteps && ctx.Err() == nil; k++ {
		vec.Scale(s.spare, float32(1/math.Sqrt(curvature+1e-30)), s.spare)
		observe()
		curvature = weigh()
	}
	vec.Scale(steps, float32(1/(safety*math.Sqrt(curvature)+1e-6)), steps)
}

func (s *synthesis) energies(bands []int) []float64 {
	sums := make([]float64, len(bands))
	for i, band := range bands {
		sums[i] = 1e-30
		for plane := range s.Transform.Domain().Planes {
			sums[i] += vec.Dot(s.band(s.spare, plane, band), s.band(s.spare, plane, band))
		}
	}
	return sums
}

func (s *synthesis) objective() float64 {
	defer s.Arena.Scope()()
	for plane := range s.Transform.Domain().Planes {
		coarse := s.band(s.c, plane, coarseBand)
		vec.Combine(vec.Part(s.image, plane, len(coarse)), 1, coarse, -1, s.start[plane*len(coarse):])
	}
	return s.Data.Value(s.measured()) + s.cost(s.c) + float64(s.hold)/2*vec.Dot(s.image, s.image) + s.Model.cost()
}
