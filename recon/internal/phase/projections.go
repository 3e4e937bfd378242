package phase

import (
	"context"
	"fmt"
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// projections is the paper's geometry: each row of moduli takes its real part from one angle and its imaginary part from another.
type projections struct {
	*linop.Radon
	pairs, lines int
}

// newProjections takes the two angles of each row in turn, in degrees.
func newProjections(shape linop.Shape, lines int, degrees []float32) projections {
	pairs, angles := len(degrees)/2, make([]float64, len(degrees))
	for i, angle := range degrees {
		angles[i%2*pairs+i/2] = float64(angle) * math.Pi / 180
	}
	return projections{linop.NewRadon(shape.Rows, shape.Cols, lines, angles), pairs, lines}
}

func readProjections(z *grid.Grid, shape linop.Shape, angles *grid.Grid) (func() geometry, error) {
	if len(z.Re) != z.Rows*z.Cols {
		return nil, fmt.Errorf("projections are one plane of angles by lines, and these are %d planes", planes(z))
	}
	if len(angles.Re) != 2*z.Rows {
		return nil, fmt.Errorf(`its %d rows of measurements need %d "angles", a pair for each, and it has %d`, z.Rows, 2*z.Rows, len(angles.Re))
	}
	degrees := angles.Re
	if angles.Rows == 2 && angles.Cols > 2 { // the real parts' angles, above the imaginary parts'
		degrees = make([]float32, len(degrees))
		for i := range degrees {
			degrees[i] = angles.Re[i%2*z.Rows+i/2]
		}
	}
	return func() geometry { return newProjections(shape, z.Cols, degrees) }, nil
}

func (projections) habits() habits { return habits{block: 64, iterations: 30} }

func (p projections) reach(area image.Rectangle, visit func(from, to int)) {
	for pair := range p.pairs {
		reFrom, reTo := p.Shadow(pair, area)
		imFrom, imTo := p.Shadow(p.pairs+pair, area)
		visit(pair*p.lines+min(reFrom, imFrom), pair*p.lines+max(reTo, imTo))
	}
}

// guess is a uniform object. Its projections are positive like the true ones, so its phases are already close.
func (p projections) guess(_ context.Context, s *shot, within bounds, _ func(float64)) (v []float32, noise float64, _ error) {
	v = make([]float32, s.Len())
	vec.Fill(v, s.fit(p, s.support))
	within.clip(v)

	// Second differences along both axes leave little but the noise, six times as strong.
	var bends []float32
	bend := func(i int) float32 { return s.moduli[i-1] - 2*s.moduli[i] + s.moduli[i+1] }
	typical := vec.Quantile(s.moduli, 0.9)
	for i := p.lines; i < len(s.moduli)-p.lines; i++ {
		if line := i % p.lines; line > 0 && line < p.lines-1 && s.moduli[i] > typical/10 { // near zero the noise is cut off
			bends = append(bends, abs(bend(i-p.lines)-2*bend(i)+bend(i+p.lines)))
		}
	}
	return v, float64(vec.Quantile(bends, 0.5)) / (6 * 0.6745), nil
}

// majorise is the paper's (54) and (58): the entry of coefficient n is Σₛ |Tₛₙ| Σₘ |Tₛₘ|, where T = HW.
// The paper lets m run over all coefficients. Over those of n's block alone it is far smaller, and still majorises that block.
func (p projections) majorise(ctx context.Context, blocks []*block, jointly bool) error {
	weigh := func(b *block, view int, sums []float32) {
		n := b.positions()
		p.eachColumn(b, view, func(position, first int, t *column) {
			for i, sum := range sums[first:][:len(t)] {
				for band, size := range t[i] {
					b.steps[band*n+position] += size * sum
				}
			}
		})
	}
	add := func(b *block, view int, sums []float32) {
		p.eachColumn(b, view, func(_, first int, t *column) {
			for i, sizes := range t {
				sums[first+i] += sizes[0] + sizes[1] + sizes[2] + sizes[3]
			}
		})
	}
	width := p.lines + 2*len(column{})
	var joint []float32
	if jointly {
		joint = make([]float32, 2*p.pairs*width)
		err := task.Each(ctx, 2*p.pairs, func(_ context.Context, view int, _ *vec.Arena) error {
			for _, b := range blocks {
				add(b, view, vec.Part(joint, view, width))
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return task.Each(ctx, len(blocks), func(ctx context.Context, i int, arena *vec.Arena) error {
		sums := arena.Floats(width)
		for view := 0; view < 2*p.pairs && ctx.Err() == nil; view++ {
			if jointly {
				sums = vec.Part(joint, view, width)
			} else {
				clear(sums)
				add(blocks[i], view, sums)
			}
			weigh(blocks[i], view, sums)
		}
		return nil
	})
}

// column is |T| for the bands of one position, in the few lines of one view that cross it.
type column [4][bands]float32

// eachColumn counts lines from len(column) before the detector's first. Those beyond the detector have zeros.
func (p projections) eachColumn(b *block, view int, visit func(position, first int, t *column)) {
	width := b.area.Dx()
	var t column
	for position := range b.positions() {
		row, col := position/(width-1), position%(width-1)
		var lines [4]int
		var near, far [4]float32
		for i := range lines {
			lines[i], near[i], far[i] = p.Footprint(view, b.area.Min.Y+row+i/2, b.area.Min.X+col+i%2)
		}
		first := min(lines[0], lines[1], lines[2], lines[3])
		if first < -len(t) || first >= p.lines {
			continue
		}
		t = column{}
		for i, line := range lines {
			inside := b.support[(row+i/2)*width+col+i%2]
			t[line-first][i], t[line-first+1][i] = inside*near[i], inside*far[i]
		}
		for i := range t {
			if pixels := &t[i]; first+i < 0 || first+i >= p.lines {
				*pixels = [bands]float32{}
			} else {
				a, h, v, d := haar(pixels[0], pixels[1], pixels[2], pixels[3])
				pixels[0], pixels[1], pixels[2], pixels[3] = a, abs(h), abs(v), abs(d)
			}
		}
		visit(position, first+len(t), &t)
	}
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
