package deblur

import (
	"math"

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
