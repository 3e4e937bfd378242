package phase

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// patterns is the geometry of optics: far-field diffraction, oversampled or through coded masks or both.
type patterns struct {
	*linop.Diffraction
	coded bool
}

// newPatterns takes masks in any arrangement of frames and channels, real or complex, or nil for none.
func newPatterns(shape linop.Shape, masks *grid.Grid, rows, cols int) patterns {
	stack := grid.NewComplex(1, 1, shape.Rows, shape.Cols)
	vec.Fill(stack.Re, 1)
	if masks != nil {
		stack = grid.NewComplex(planes(masks), 1, shape.Rows, shape.Cols)
		copy(stack.Re, masks.Re)
		copy(stack.Im, masks.Im)
	}
	return patterns{linop.NewDiffraction(stack, rows, cols), masks != nil}
}

func readPatterns(z *grid.Grid, shape linop.Shape, masks *grid.Grid) (func() geometry, error) {
	switch count := planes(z); {
	case masks == nil && count > 1:
		return nil, fmt.Errorf(`its %d diffraction patterns need as many "masks", and it has none`, count)
	case masks != nil && (planes(masks) != count || masks.Rows != shape.Rows || masks.Cols != shape.Cols):
		return nil, fmt.Errorf(`its %d diffraction pattern(s) need as many "masks" of %d × %d, and it has %d of %d × %d`,
			count, shape.Rows, shape.Cols, planes(masks), masks.Rows, masks.Cols)
	case masks != nil && vec.Dot(masks.Re, masks.Re)+vec.Dot(masks.Im, masks.Im) == 0:
		return nil, errors.New(`its "masks" are all zero`)
	case z.Rows < shape.Rows || z.Cols < shape.Cols:
		return nil, fmt.Errorf(`a diffraction pattern of %d × %d is smaller than its image of %d × %d; projections need "angles"`,
			z.Rows, z.Cols, shape.Rows, shape.Cols)
	case masks == nil && z.Re[0] == slices.Max(z.Re) && z.Re[0] > 2*z.Re[z.Rows/2*z.Cols+z.Cols/2]:
		return nil, errors.New("the diffraction pattern is brightest in its corner: move the zero frequency to the centre, with fftshift")
	}
	return func() geometry { return newPatterns(shape, masks, z.Rows, z.Cols) }, nil
}

// defaults have one block, since any block costs a whole transform.
func (p patterns) defaults() defaults {
	h := defaults{block: maxBlock, iterations: 60}
	if !p.coded {
		h.note = "Without masks, an object and its half turn give the same pattern, wherever they lie. Only a close, lopsided support tells them apart."
	} else if slices.Min(p.Exposure) == 0 {
		h.note = "Some pixels are dark in every mask, so nothing is known about them."
	}
	return h
}

func (p patterns) eachRange(_ image.Rectangle, visit func(from, to int)) { visit(0, p.Len()/2) }

// majorise takes the largest exposure among a position's pixels, which holds for all blocks together because the frame is tight.
// The paper's sums would grow with the number of pixels here, as every sample sees them all.
func (p patterns) majorise(_ context.Context, blocks []*block, _ bool) error {
	for _, b := range blocks {
		exposure, n := b.cut(p.Exposure, p.Domain()), b.positions()
		b.eachPosition(func(position, top, bottom int) {
			for band := range b.bands {
				b.steps[band*n+position] = max(exposure[top], exposure[top+b.overlap], exposure[bottom], exposure[bottom+b.overlap])
			}
		})
	}
	return nil
}

// guess searches by reflections, since descent from a uniform object ends in a local minimum.
// Without masks even that may fail, so the best of several short searches is carried on.
func (p patterns) guess(ctx context.Context, s *measurement, within bounds, progress func(float64)) (v []float32, noise float64, err error) {
	tries, short, long := 1, 40, 40
	if !p.coded {
		tries, short, long = 4, 150, 300
	}
	r, done := newRAAR(p, s, within), 0
	search := func(field []float32, iterations int) error {
		for k := range iterations {
			if err := ctx.Err(); err != nil {
				return err
			}
			r.step(field, float64(k)/float64(iterations))
			done++
			progress(float64(done) / float64(tries*short+long))
		}
		return nil
	}
	field, best, least := make([]float32, p.Len()), make([]float32, p.Len()), math.Inf(1)
	for try := range tries {
		random := rand.New(rand.NewPCG(uint64(try), 0))
		for i, inside := range s.support {
			r.v[i] = inside * random.Float32()
		}
		vec.Scale(r.v, s.fit(p, r.v), r.v)
		p.Forward(field, r.v)
		if err := search(field, short); err != nil {
			return nil, 0, err
		}
		if misfit := s.misfit(r.consistent, 0); misfit < least {
			field, best, least = best, field, misfit
		}
	}
	if err := search(best, long); err != nil {
		return nil, 0, err
	}
	usual := float32(vec.Dot(r.v, p.Exposure) / max(vec.Dot(s.support, p.Exposure), 1e-30))
	for i, exposure := range p.Exposure {
		if exposure == 0 {
			r.v[i] = usual
		}
	}
	freedom := max(float64(len(s.moduli))-vec.Dot(s.support, s.support), float64(len(s.moduli))/4)
	return r.v, math.Sqrt(s.misfit(r.consistent, 0) / freedom), nil
}
