package counts

import (
	"math"

	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// Differences are the weights of what the prior looks at: the amplitudes, and their first and second differences.
type Differences struct{ Zeroth, First, Second float32 }

// tap is one term of a difference.
type tap struct {
	offset int
	weight float32
}

// bands returns the rows of L at one voxel, as taps that come in pairs. An array is taken for one long line, so that a
// neighbour is at a fixed offset. The far end of a row then adjoins the start of the next, but both lie in a tile's margin.
// Scales are the width of a pixel over the step along each axis.
func (d Differences) bands(offsets []int, scales []float32) (bands [][]tap) {
	if d.Zeroth > 0 {
		bands = append(bands, []tap{{0, d.Zeroth}, {0, 0}})
	}
	for i, a := range offsets {
		if w := d.First * scales[i]; w > 0 {
			bands = append(bands, []tap{{0, -w}, {a, w}})
		}
		if w := d.Second * scales[i] * scales[i]; w > 0 {
			bands = append(bands, []tap{{-a, w}, {a, w}, {0, -2 * w}, {0, 0}})
			for j, b := range offsets[:i] {
				w := d.Second * scales[i] * scales[j] * math.Sqrt2 // it stands for both of the Hessian's
				bands = append(bands, []tap{{0, w}, {a, -w}, {b, -w}, {a + b, w}})
			}
		}
	}
	return bands
}

// haloed is an array with a halo before and after it, for taps that reach beyond its ends.
type haloed struct {
	all  []float32
	halo int
}

func (h haloed) from(i int) []float32 { return h.all[h.halo+i:] }
func (h haloed) inner() []float32     { return h.all[h.halo : len(h.all)-h.halo] }

// wrap fills the halo with the opposite ends.
func (h haloed) wrap() {
	inner := h.inner()
	copy(h.all[:h.halo], inner[len(inner)-h.halo:])
	copy(h.all[h.halo+len(inner):], inner)
}

// fold is the adjoint of wrap.
func (h haloed) fold() {
	inner := h.inner()
	vec.Add(inner[len(inner)-h.halo:], 1, h.all)
	vec.Add(inner[:h.halo], 1, h.all[h.halo+len(inner):])
}

// roughness is the prior Σ λᵢ·φ(‖(Lu)ᵢ‖).
type roughness struct {
	bands   [][]tap
	penalty *penalty.Smoothed
	weights []float32 // λ
	scratch []bandScratch
}

// bandScratch is one worker's scratch space for a chunk: a row for each of at most nine bands, and one for their norm.
type bandScratch [10][vec.Chunk]float32

// norms returns ‖(Lu)ᵢ‖ for the n voxels from at, and leaves Lu in the worker's scratch space.
func (r *roughness) norms(u haloed, worker, at, n int) []float32 {
	scratch := &r.scratch[worker]
	norm := scratch[len(scratch)-1][:n]
	clear(norm)
	for i, taps := range r.bands {
		band := scratch[i][:n]
		vec.Combine(band, taps[0].weight, u.from(at+taps[0].offset), taps[1].weight, u.from(at+taps[1].offset))
		if len(taps) > 2 {
			vec.Accumulate(band, taps[2].weight, u.from(at+taps[2].offset), taps[3].weight, u.from(at+taps[3].offset))
		}
		vec.MulAdd(norm, band, band, 1, norm)
	}
	vec.Sqrt(norm, norm)
	return norm
}

// addGradient adds what a chunk of the sum gives to the gradient, which reaches a halo's length beyond that chunk.
// It sets curvature to that of the parabolas that lie above those terms.
func (r *roughness) addGradient(gradient haloed, curvature []float32, u haloed, worker, at int) {
	n := len(curvature)
	r.penalty.Tangent(curvature, r.norms(u, worker, at, n))
	vec.Mul(curvature, curvature, r.weights[at:])
	for i, taps := range r.bands {
		band := r.scratch[worker][i][:n]
		vec.Mul(band, band, curvature)
		for _, t := range taps {
			if t.weight != 0 {
				vec.Add(gradient.from(at + t.offset)[:n], t.weight, band)
			}
		}
	}
}

// value returns the prior at u.
func (r *roughness) value(u haloed) (sum float64) {
	for at := 0; at < len(r.weights); at += vec.Chunk {
		for i, t := range r.norms(u, 0, at, min(vec.Chunk, len(r.weights)-at)) {
			sum += float64(r.weights[at+i]) * r.penalty.Value(float64(t))
		}
	}
	return sum
}
