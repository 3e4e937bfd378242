package deblur

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

const ringing = "The result has dark ripples, so this blur may be wrong, or right for only a part of the picture. Try another blur or region, or more smoothing."

// ringingShare is the part of a result that must be too dark for that note.
const ringingShare = 0.02

// ringingLevel returns a value so much darker than the input's black that no true PSF would take many places there.
func (s *shot) ringingLevel() float32 {
	black, white := min(0, vec.Quantile(s.Re, 0.001)), vec.Quantile(s.Re, 0.995)
	depth := float32(0.1)
	if s.curves != nil {
		depth = 0.4 // sRGB is steep about black
	}
	return min(black-depth*(white-black), 0)
}

// ringsStrongly reports whether the ripples rival the brightest parts. Only then is the user's own PSF doubted,
// as stars and fine lines on black ring a little even with the true one.
func ringsStrongly(result *grid.Grid) bool {
	const rivalling = 0.25
	return vec.Quantile(result.Re, ringingShare) < -rivalling*vec.Quantile(result.Re, 1)
}
