package deblur

import (
	"cmp"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// lamplit reports whether the picture has lights far above the rest: it is dark beside its bright points,
// or a fair part of it is clipped in linear light. One with negative values has lost its offset, and holds no counts.
func (s *shot) lamplit() bool {
	const (
		darkShare, groundShare, clippedShare = 0.75, 0.98, 0.01 // of the values
		darkLevel, negativeLevel             = 0.45, -0.02      // of the bright points, as stored
	)
	if !(vec.Quantile(s.Re, 0.01) > negativeLevel*s.bright) {
		return false
	}
	if s.white == 0 { // unclipped, the brightest points are a lamp only if hardly anything comes near them
		return vec.Quantile(s.Re, groundShare) < darkLevel*s.bright
	}
	return vec.Quantile(s.Re, darkShare) < darkLevel*s.bright || s.curves != nil && vec.Quantile(s.Re, 1-clippedShare) >= s.ceiling()
}

// The pedestal's range, in units of the ground's light. Less amplifies the quantisation of the shadows, and more slows the lamps.
const leastPedestal, mostPedestal = 0.01, 1

// takesPhotons returns the reason why the algorithm or the PSF rules out counted photons, or nil.
func takesPhotons(values param.Values, blur *grid.Grid) error {
	if err := menu.Chosen(values).Fit(solve.Form{Composite: true, Haar: true}); err != nil {
		return &param.Error{Name: "algo", Reason: err.Error()}
	}
	var negative float32
	for _, value := range blur.Re {
		negative -= min(value, 0)
	}
	const noisyShare = 0.02 // of a measured PSF may be negative
	if negative > noisyShare {
		return &param.Error{Name: noiseParam.Name, Reason: "photons need a PSF without negative lobes: choose gaussian"}
	}
	return nil
}

// withNoise returns the shot as the noise model sees it, and the standard deviation of the noise in its first plane.
// It records what it decides.
func (s *shot) withNoise(values param.Values, blur *grid.Grid) (*shot, float64, error) {
	model, unfit := values.Text[noiseParam.Name], takesPhotons(values, blur)
	if model == photons && unfit != nil {
		return nil, 0, unfit
	}
	// A weight or a bound means nothing without its data term, which is the Gaussian one unless another is named.
	open := model == param.Auto && unfit == nil && values.Text["weight"] == param.Auto && values.Number(menu.DeltaParam.Name) == 0
	var pedestal float64
	if open && s.lamplit() || model == photons {
		if pedestal = s.pedestalOfNoise(blur); s.white > 0 || pedestal < mostPedestal*float64(s.ground()) {
			model = photons
		}
	}
	if model != photons {
		values.Record(noiseParam.Name, gaussian)
		return s, s.noise(blur), nil
	}

	values.Record(noiseParam.Name, photons)
	perChannel := float64(s.unit() / s.scale)
	gain := values.Number(gainParam.Name)
	if gain == 0 { // an amplitude's variance is a quarter of the gain
		amplitudes := s.inAmplitudes(float32(pedestal))
		gain = math.Pow(2*perChannel*float64(amplitudes.scale)*max(amplitudes.noise(blur), leastNoise), 2)
	}
	gain = param.Round(min(max(gain, gainParam.Min), gainParam.Max))
	read := param.Round(math.Sqrt(pedestal * gain))
	if text, given := values.Text[readNoiseParam.Name]; given && text != param.Auto {
		read = values.Number(readNoiseParam.Name)
	}
	values.Used[gainParam.Name], values.Used[readNoiseParam.Name] = param.Format(gain), param.Format(read)
	s = s.inAmplitudes(max(float32(read*read/gain), leastPedestal*s.ground()))
	return s, math.Sqrt(gain) / (2 * perChannel * float64(s.scale)), nil
}

// pedestalOfNoise returns the light whose photon noise equals the read noise, from a line through the residual's variance
// against the light. That follows Foi, Trimeche, Katkovnik and Egiazarian, "Practical Poissonian-Gaussian noise modeling and fitting".
func (s *shot) pedestalOfNoise(blur *grid.Grid) float64 {
	const side = 8
	type block struct{ light, variance float32 }
	ground, size := float64(s.ground()), s.patchSize()
	blocks := slices.Concat(examine(s, blur, 3, func(p patch) (blocks []block) {
		vec.Scale(p.plane, s.scale/float32(ground), p.plane)
		left := p.residual.of(p.plane, &vec.Arena{})
		for top := side; top+2*side <= size.Y; top += side {
			for at := top*size.X + side; at+2*side <= (top+1)*size.X; at += side {
				var b block
				seen := float32(1)
				for i := range side * side {
					i = at + i/side*size.X + i%side
					b, seen = block{b.light + p.plane[i]/(side*side), b.variance + left[i]*left[i]}, seen*p.seen[i]
				}
				if seen == 1 && b.variance > 0 && b.light < 1 {
					blocks = append(blocks, b)
				}
			}
		}
		return blocks
	})...)
	slices.SortFunc(blocks, func(a, b block) int { return cmp.Compare(a.light, b.light) })

	// Each of a few bins gives its median, which edges do not move. The fit is of relative errors.
	const bins = 8
	var w, x, y, xx, xy float64
	for bin := range slices.Chunk(blocks, len(blocks)/bins+1) {
		light := float64(bin[len(bin)/2].light)
		slices.SortFunc(bin, func(a, b block) int { return cmp.Compare(a.variance, b.variance) })
		variance := float64(bin[len(bin)/2].variance)
		weight := 1 / (variance * variance)
		w, x, y, xx, xy = w+weight, x+weight*light, y+weight*variance, xx+weight*light*light, xy+weight*light*variance
	}
	slope := (w*xy - x*y) / (w*xx - x*x)
	if !(slope > 0 && slope < math.Inf(1)) {
		return mostPedestal * ground
	}
	return min(max((y-slope*x)/w/slope, leastPedestal), mostPedestal) * ground
}
