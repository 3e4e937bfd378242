package dataterm

import "resolvent/recon/internal/vec"

// clipping lists the observations that are only lower bounds. Such a one costs nothing once z is above it.
type clipping struct {
	pixels   []clippedPixel
	bounds   []float32     // what was observed at those pixels, in every plane
	rotation *vec.Rotation // from the planes to the channels in which the bounds hold; nil if they are the same
}

type clippedPixel struct {
	at       int32
	channels uint32
}

// Clip makes every observation of white or more a lower bound. There must be at most 32 planes.
func (t *Term) Clip(white float32) {
	n, planes := len(t.Weights), t.Planes()
	var channels [vec.Chunk]uint32
	for start := 0; start < n; start += vec.Chunk {
		size, some := min(vec.Chunk, n-start), false
		for plane := range planes {
			for i, value := range t.Observed[plane*n+start:][:size] {
				if value >= white {
					channels[i], some = channels[i]|1<<plane, true
				}
			}
		}
		for i := 0; some && i < size; i++ {
			if channels[i] != 0 && t.Weights[start+i] > 0 {
				t.pixels = append(t.pixels, clippedPixel{int32(start + i), channels[i]})
				for plane := range planes {
					t.bounds = append(t.bounds, t.Observed[plane*n+start+i])
				}
			}
			channels[i] = 0
		}
	}
}

// Clipped returns the number of pixels that have a lower bound.
func (t *Term) Clipped() int { return len(t.pixels) }

// Absorb turns f(z) into f(Rz), for a rotation R of three planes. Gaussian noise stays pointwise under that,
// so it spares an operator the rotation at every step. It reports false, and does nothing, for any other noise.
func (t *Term) Absorb(r vec.Rotation) bool {
	if t.Noise != (Gaussian{}) {
		return false
	}
	r.Inverse().Apply(t.Observed, t.Observed)
	t.rotation = &r
	return true
}

// censor sets each clipped observation to the value nearest to z that its bound allows.
func (c *clipping) censor(observed, z []float32) { c.censorSum(observed, z, 0, z) }

// censorSum is censor for z = u + a·w.
func (c *clipping) censorSum(observed, u []float32, a float32, w []float32) {
	if len(c.pixels) == 0 {
		return
	}
	planes := len(c.bounds) / len(c.pixels)
	n := len(observed) / planes
	for i, p := range c.pixels {
		bounds := vec.Part(c.bounds, i, planes)
		if c.rotation == nil {
			for plane, bound := range bounds {
				if at := plane*n + int(p.at); p.channels>>plane&1 != 0 {
					observed[at] = max(bound, u[at]+a*w[at])
				}
			}
			continue
		}
		at := int(p.at)
		z := [3]float32{u[at] + a*w[at], u[n+at] + a*w[n+at], u[2*n+at] + a*w[2*n+at]}
		var first, second, third float32
		for channel, value := range bounds {
			r := &c.rotation[channel]
			if expected := r[0]*z[0] + r[1]*z[1] + r[2]*z[2]; p.channels>>channel&1 != 0 && expected > value {
				value = expected
			}
			first, second, third = first+r[0]*value, second+r[1]*value, third+r[2]*value
		}
		observed[at], observed[n+at], observed[2*n+at] = first, second, third
	}
}
