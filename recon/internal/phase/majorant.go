package phase

import (
	"context"
	"math"

	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// majorise is the paper's (54) and (58): the entry of coefficient n is Σₛ |Tₛₙ| Σₘ |Tₛₘ|, where T = HW.
// The paper lets m run over all coefficients. Over those of n's block alone it is far smaller, and still majorises that block.
func (p projections) majorise(ctx context.Context, blocks []*block, jointly bool) error {
	if blocks[0].basis == pixelBasis {
		return p.majorisePixels(ctx, blocks, jointly)
	}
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

// majorisePixels is majorise for T = H, which has no negative entry, so that the sums are HᵀH1.
func (p projections) majorisePixels(ctx context.Context, blocks []*block, jointly bool) error {
	sums := make([]float32, p.Len())
	for i := 0; jointly && i < len(blocks) && ctx.Err() == nil; i++ {
		p.AddFrom(sums, blocks[i].support, blocks[i].area)
	}
	for i := 0; i < len(blocks) && ctx.Err() == nil; i++ {
		b := blocks[i]
		if !jointly {
			p.eachRange(b.area, func(from, to int) {
				clear(sums[from:to])
				clear(sums[len(sums)/2:][from:to])
			})
			p.AddFrom(sums, b.support, b.area)
		}
		p.AdjointOn(b.steps, sums, b.area)
	}
	return ctx.Err()
}

// column is |T| for the bands of one position, in the few lines of one view that cross it.
type column [4][haarBands]float32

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
				*pixels = [haarBands]float32{}
			} else {
				a, h, v, d := haar(pixels[0], pixels[1], pixels[2], pixels[3])
				pixels[0], pixels[1], pixels[2], pixels[3] = a, abs(h), abs(v), abs(d)
			}
		}
		visit(position, first+len(t), &t)
	}
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
