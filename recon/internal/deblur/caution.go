package deblur

import (
	"context"
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// choose decides how to undo the blur. An estimated PSF is wrong in its details, which acts as more noise.
func (j *job) choose(values param.Values, f finding) {
	d, noise := defaults, math.Hypot(j.noise, 0.012*math.Sqrt(j.psfError))
	if f.estimated && f.Family == nil {
		noise = math.Hypot(noise, 0.0045)
	}
	level := j.level(noise)
	if j.pedestal > 0 {
		d = photonDefaults
	}
	if !j.robust {
		level.Outlier = 0
	}
	j.choice = d.Choose(values, level)
}

// distrustEdges lowers the mask where the shot is steep. A doubtful PSF errs most there, and to fit that error draws halos.
func distrustEdges(mask, plane []float32, width int, doubt float64, arena *vec.Arena) {
	const reach, sensitivity = 3, 700
	margin := reach * width
	if doubt == 0 || len(plane) <= 2*margin {
		return
	}
	defer arena.Scope()()
	across, down := arena.Floats(len(plane)-2*margin), arena.Floats(len(plane)-2*margin)
	vec.Combine(across, 1, plane[margin+reach:], -1, plane[margin-reach:])
	vec.Combine(down, 1, plane[2*margin:], -1, plane)
	vec.Mul(down, down, down)
	vec.MulAdd(down, across, across, 1, down)
	vec.Reciprocal(down, sensitivity*float32(min(doubt, 0.1)), down, 1)
	vec.Mul(mask[margin:len(plane)-margin], mask[margin:], down)
}

// trialRegion returns the part of the region on which the PSF is tried out or corrected.
func (f finding) trialRegion() image.Rectangle {
	return f.shot.richest(f.region, max(384, 4*max(f.PSF.Rows, f.PSF.Cols)))
}

// fails reports whether the blur rings when a part of the picture is deblurred with the default settings.
func (f finding) fails(ctx context.Context) (bool, error) {
	values, err := param.Resolve(defaults.Params(), nil, nil)
	if err != nil {
		return false, err
	}
	j := job{shot: f.shot, psfError: f.Doubt, noise: f.shot.noise(f.PSF)}
	j.choose(values, f)
	p, t := j.part(f.PSF, f.trialRegion())
	if _, err := j.choice.Solve(ctx, p, nil, func(float64) {}); err != nil {
		return false, err
	}
	result := grid.New(1, j.Channels, t.core.Dy(), t.core.Dx())
	j.write(result, image.Point{}, p.X, t.area, t.core)
	return j.rings(result), nil
}

// gentle returns a PSF half of whose light is not blurred. Undoing it acts like an unsharp mask, and cannot ring far.
func gentle(k *grid.Grid) *grid.Grid {
	half := psf.Tidy(k)
	half.Re[len(half.Re)/2]++
	return psf.Tidy(half)
}

const ringing = "The result has dark ripples, so this blur may be wrong, or right for only a part of the picture. Try another blur or region, or more smoothing."

// rings reports whether a result is darker than black in many places, which no true PSF would make it.
func (s *shot) rings(result *grid.Grid) bool {
	dark := vec.Quantile(result.Re, 0.02)
	if dark >= 0 {
		return false
	}
	black, white := min(0, vec.Quantile(s.Re, 0.001)), vec.Quantile(s.Re, 0.995)
	depth := float32(0.1)
	if s.curves != nil {
		depth = 0.4 // sRGB is steep about black
	}
	return dark < black-depth*(white-black)
}

// swamped reports whether the ripples rival the brightest parts. Only then is the user's own PSF doubted,
// as stars and fine lines on black ring a little even with the true one.
func swamped(result *grid.Grid) bool {
	return vec.Quantile(result.Re, 0.02) < -0.25*vec.Quantile(result.Re, 1)
}
