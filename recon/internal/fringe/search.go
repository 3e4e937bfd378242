package fringe

import (
	"math"
	"slices"

	"resolvent/recon/internal/vec"
)

// search completes p with the strongest fringes that the evidence supports, if any.
// A soft scene outshines faint fringes at low frequencies, so it looks again above what it had to reject.
func (s *logSpectrum) search(p pattern) (found pattern, e evidence) {
	for from, tries := s.lowest, 0; from < 0.25 && tries < 3; from, tries = found.High, tries+1 {
		found = s.find(p, from)
		if e = s.assess(found); e.likely() {
			break
		}
	}
	return found, e
}

// find completes p with what is most like fringes, from that frequency up.
func (s *logSpectrum) find(p pattern, from float64) pattern {
	findAngle := math.IsNaN(p.Angle)
	if findAngle {
		p.Angle = s.brightest(p, from)
	}
	if p.High == 0 {
		p.Low, p.High = s.band(p.Angle, from)
		if findAngle { // a ray that is slightly off misses the far end of the band
			p.Angle = s.refineAngle(p)
			p.Low, p.High = s.band(p.Angle, from)
		}
	}
	if findAngle {
		p.Angle = s.refineAngle(p)
	}
	if p.Spread == 0 {
		p.Spread = s.spread(p)
	}
	return p
}

// brightest returns the angle of the strongest wave, within p's band if it has one.
func (s *logSpectrum) brightest(p pattern, from float64) (angle float64) {
	if p.High == 0 {
		p.Low, p.High = from, 0.5
	}
	var most float32
	for i, power := range s.power {
		if power <= most {
			continue
		}
		down, right := s.frequency(i)
		if f := math.Hypot(down, right); f >= p.Low && f <= p.High {
			most, angle = power, math.Atan2(right, down)
		}
	}
	return angle
}

// refineAngle returns the angle near p's that puts most power into its band.
func (s *logSpectrum) refineAngle(p pattern) (angle float64) {
	_, along := s.resolution(p.Angle)
	step, most := along/p.High/8, float32(-1)
	p.Angle -= 16 * step
	for range 33 {
		if power := s.inBand(p, 0); power > most {
			most, angle = power, p.Angle
		}
		p.Angle += step
	}
	return math.Remainder(angle, math.Pi)
}

// band returns the frequencies around the peak on a ray that stand out, with a margin for the fringes' fading.
func (s *logSpectrum) band(angle, from float64) (low, high float64) {
	powers, step := s.ray(angle)
	peak := slices.Max(powers[int((from-s.lowest)/step):])
	threshold := min(peak/2, max(peak/12, 6*vec.Quantile(powers, 0.3)))
	gap := max(3, int(0.015/step))
	edge := func(direction int) float64 {
		last := slices.Index(powers, peak)
		for i := last; i >= 0 && i < len(powers) && direction*(i-last) <= gap; i += direction {
			if powers[i] > threshold {
				last = i
			}
		}
		return s.lowest + step*(float64(last)+4*float64(direction))
	}
	return max(edge(-1), s.lowest/2), min(edge(1), 0.5)
}

// spread returns how far to either side of its ray the power in p's band stands out.
func (s *logSpectrum) spread(p pattern) float64 {
	_, along := s.resolution(p.Angle)
	step := along / 2
	powers := make([]float32, int(max(0.1, 8*along)/step))
	for i := range powers {
		powers[i] = (s.inBand(p, float64(i)*step) + s.inBand(p, -float64(i)*step)) / 2
	}
	// The taper's own side lobes lie below the first of these.
	threshold, last := max(powers[0]/30, 3*vec.Quantile(powers, 0.25)), 1
	for i, power := range powers {
		if power > threshold && i <= last+4 {
			last = max(last, i)
		}
	}
	return 2.5*step*float64(last) + along/2
}
