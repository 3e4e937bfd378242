package deblur

import (
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// A PSF that is wrong in its details acts as more noise: this much at an error of 1, and this much for any free form that was found.
const errorNoise, freeFormNoise = 0.012, 0.0055

// shakenColourGain stands in for colourGain under such a PSF, whose errors show most as colour fringes.
const shakenColourGain = 4

// choose decides how to undo the blur.
func (j *job) choose(values param.Values, f finding) {
	d, noise := defaults, math.Hypot(j.noise, errorNoise*math.Sqrt(j.psfError))
	shaken := f.estimated && f.Family == nil && !f.Print
	if shaken {
		noise = math.Hypot(noise, freeFormNoise)
	}
	level := j.level(noise)
	if shaken && j.coloured() {
		level.Gains = []float32{1, shakenColourGain, shakenColourGain}
	}
	if j.pedestal > 0 {
		d = photonDefaults
	}
	if !j.robust {
		level.Outlier = 0
	}
	j.choice = d.Choose(values, level)
}

// distrustEdges lowers the mask where the shot is steep. A doubtful PSF errs most there, and to fit that error draws halos.
func distrustEdges(mask, plane []float32, width int, psfError float64, arena *vec.Arena) {
	const reach, sensitivity = 3, 700
	margin := reach * width
	if psfError == 0 || len(plane) <= 2*margin {
		return
	}
	defer arena.Scope()()
	across, down := arena.Floats(len(plane)-2*margin), arena.Floats(len(plane)-2*margin)
	vec.Combine(across, 1, plane[margin+reach:], -1, plane[margin-reach:])
	vec.Combine(down, 1, plane[2*margin:], -1, plane)
	vec.Mul(down, down, down)
	vec.MulAdd(down, across, across, 1, down)
	vec.Reciprocal(down, sensitivity*float32(min(psfError, 0.1)), down, 1)
	vec.Mul(mask[margin:len(plane)-margin], mask[margin:], down)
}

// trialRegion returns the part of the region on which the PSF is tried out or corrected.
func (f finding) trialRegion() image.Rectangle {
	return f.shot.richest(f.region, max(384, 4*max(f.PSF.Rows, f.PSF.Cols)))
}

const ringing = "The result has dark ripples, so this blur may be wrong, or right for only a part of the picture. Try another blur or region, or more smoothing."

// ringingLevel returns a value so much darker than the input's black that no true PSF would take many places there.
func (s *shot) ringingLevel() float32 {
	black, white := min(0, vec.Quantile(s.Re, 0.001)), vec.Quantile(s.Re, 0.995)
	depth := float32(0.1)
	if s.curves != nil {
		depth = 0.4 // sRGB is steep about black
	}
	return min(black-depth*(white-black), 0)
}

// swamped reports whether the ripples rival the brightest parts. Only then is the user's own PSF doubted,
// as stars and fine lines on black ring a little even with the true one.
func swamped(result *grid.Grid) bool {
	return vec.Quantile(result.Re, 0.02) < -0.25*vec.Quantile(result.Re, 1)
}
