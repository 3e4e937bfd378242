package deblur

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// choose returns how to undo the blur. An estimated PSF is wrong in its details, which acts as more noise.
func (f finding) choose(values param.Values, noise float64) *menu.Choice {
	d := defaults
	if f.estimated {
		noise = math.Hypot(noise, 0.012*math.Sqrt(f.Doubt))
		if f.Family == nil {
			noise = math.Hypot(noise, 0.0045)
		}
		if r := f.region; len(f.shot.clipped(0, r, r)) > r.Dx()*r.Dy()/50 {
			d.Iterations *= 3 // the light of a highlight builds up slowly
		}
	}
	return d.Choose(values, f.shot.level(noise))
}

// gentle returns a PSF half of whose light is not blurred. Undoing it acts like an unsharp mask, and cannot ring far.
func gentle(k *grid.Grid) *grid.Grid {
	half := psf.Tidy(k)
	half.Re[len(half.Re)/2]++
	return psf.Tidy(half)
}

const ringing = "The result has dark ripples, so this blur may be wrong, or right for only a part of the picture. Try another region, or more smoothing."

// rings reports whether a result is darker than black in many places, which no true PSF would make it.
func (s *shot) rings(result *grid.Grid) bool {
	black, white := min(0, vec.Quantile(s.Re, 0.001)), vec.Quantile(s.Re, 0.995)
	depth := float32(0.1)
	if s.linear {
		depth = 0.4 // sRGB is steep about black
	}
	return vec.Quantile(result.Re, 0.02) < black-depth*(white-black)
}
