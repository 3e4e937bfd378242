package fringe

import (
	"math"

	"resolvent/recon/internal/vec"
)

// evidence tells fringes from what a scene has of its own.
type evidence struct {
	// prominence is the band's power over that beside it on its ray. An edge is as strong at all frequencies.
	prominence float64
	// agreement is the share of the fringes' slopes that the picture follows, less the share that it opposes.
	// A striped object agrees only where it stands.
	agreement float64
}

// likely is enough to remove fringes when asked to.
func (e evidence) likely() bool {
	return e.prominence > 8 && e.agreement > 0.45 || e.prominence > 100 && e.agreement > 0.2
}

// certain is enough to choose this task unasked.
func (e evidence) certain() bool { return e.prominence > 20 && e.agreement > 0.7 }

// assess measures the evidence for fringes of this pattern.
func (s *logSpectrum) assess(p pattern) (e evidence) {
	if p.Low <= s.lowest || p.Spread > p.Low { // shading, or blotches no longer than they are wide
		return e
	}
	powers, step := s.ray(p.Angle)
	from, to := max(0, int((p.Low-s.lowest)/step)), min(len(powers), int((p.High-s.lowest)/step)+1)
	reach := max(8, int(0.05/step))
	beside := max(vec.Quantile(powers[max(0, from-reach):from+1], 0.5), vec.Quantile(powers[to:min(len(powers), to+reach)], 0.5))
	if beside > 0 {
		e.prominence = float64(s.inBand(p, 0) / beside)
	}

	defer s.arena.Scope()()
	fringes, stop := s.arena.Clone(s.log), p.stopband()
	s.fillMargin(fringes)
	s.apply(fringes, s.filter(func(down, right float64) float64 { return 1 - stop(down, right) }, s.arena), fringes, s.arena.Floats(s.plan.Len()))
	var followed, all float64
	stride := p.stride(s.cols)
	for row := range s.height - 1 {
		for i := row * s.cols; i < row*s.cols+s.width-1; i++ {
			slope, observed := float64(fringes[i+stride]-fringes[i]), float64(s.log[i+stride]-s.log[i])
			all += slope * slope
			if observed != 0 {
				followed += math.Copysign(slope*slope, slope*observed)
			}
		}
	}
	if all > 0 {
		e.agreement = followed / all
	}
	return e
}
