package deblur

import (
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/vec"
)

// noise returns the standard deviation of the noise in the shot's first plane: the median over a few patches.
// JPEG and demosaicking leave the finest grain clean, so that is raised to what lies where the blurred picture fades out.
func (s *shot) noise(psf *grid.Grid) float64 {
	plan := periodogram.New(s.patchSize().Y, s.patchSize().X)
	quiet := plan.Quiet(psf)
	type spectrum struct {
		power []float32
		noise float32
	}
	spectra := examine(s, psf, 4, func(p patch) spectrum {
		if s.pedestal > 0 {
			p.winsorise()
		}
		power := plan.Power(p.plane)
		return spectrum{power, float32(periodogram.Noise(power, quiet) / math.Sqrt(plan.Share(p.seen)))}
	})
	found, total := make([]float32, len(spectra)), make([]float32, len(spectra[0].power))
	for i, spectrum := range spectra {
		found[i] = spectrum.noise
		vec.Add(total, 1, spectrum.power)
	}
	// Holes have no noise, so a patch counts only the pixels that were seen, and not at all if there are none.
	if found = slices.DeleteFunc(found, func(noise float32) bool { return !finite(noise) }); len(found) == 0 {
		return 0
	}
	return float64(vec.Quantile(found, 0.5)) * plan.Coarseness(total, psf)
}

// The noise of a picture with a range of 1: the least that is believed, and that for which the constants below are stated.
const leastNoise, usualNoise = 2e-4, 0.01

const (
	usualWeight  = 0.8e-3  // the best λ for total variation
	noisePower   = 1.4     // with which that grows
	photonWeight = 1.05e-3 // the same for amplitudes, where it grows as the noise does
	colourWeight = 1.4     // times that, as a group then holds the colour differences too
	colourGain   = 2       // how much harder those are regularized than brightness
	usualEdge    = 0.06    // the size of an ordinary gradient
	outlierScale = 4       // times the noise: the residual at which a count loses half its weight
	usualGrain   = 0.04    // what a round of the adaptive pass removes; it grows with the root of the noise
)

// level turns the noise into the weights that measured best.
func (s *shot) level(noise float64) menu.Level {
	noise = max(noise, leastNoise)
	relative := noise / usualNoise
	l := menu.Level{
		Scale: float64(s.scale), Weight: usualWeight * math.Pow(relative, noisePower), Edge: usualEdge,
		Noise: noise, Grain: usualGrain * math.Sqrt(relative),
	}
	if s.pedestal > 0 {
		l.Weight, l.Outlier = photonWeight*relative, outlierScale*noise
	}
	if s.coloured() {
		l.Weight, l.Gains, l.Colour = colourWeight*l.Weight, []float32{1, colourGain, colourGain}, s.colourFollows()
	}
	return l
}
