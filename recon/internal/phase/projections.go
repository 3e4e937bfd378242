package phase

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// projections is the paper's geometry: each row of moduli takes its real part from one angle and its imaginary part from another.
type projections struct {
	*linop.Radon
	pairs, lines int
}

// newProjections takes the two angles of each row in turn, in degrees.
func newProjections(shape linop.Shape, lines int, degrees []float32) projections {
	pairs, angles := len(degrees)/2, make([]float64, len(degrees))
	for i, angle := range degrees {
		angles[i%2*pairs+i/2] = float64(angle) * math.Pi / 180
	}
	return projections{linop.NewRadon(shape.Rows, shape.Cols, lines, angles), pairs, lines}
}

func readProjections(z *grid.Grid, shape linop.Shape, angles *grid.Grid) (func() geometry, error) {
	if len(z.Re) != z.Rows*z.Cols {
		return nil, fmt.Errorf("projections are one plane of angles by lines, and these are %d planes", planes(z))
	}
	if len(angles.Re) != 2*z.Rows {
		return nil, fmt.Errorf(`its %d rows of measurements need %d "angles", a pair for each, and it has %d`, z.Rows, 2*z.Rows, len(angles.Re))
	}
	degrees := angles.Re
	if angles.Rows == 2 && angles.Cols > 2 { // the real parts' angles, above the imaginary parts'
		degrees = make([]float32, len(degrees))
		for i := range degrees {
			degrees[i] = angles.Re[i%2*z.Rows+i/2]
		}
	}
	return func() geometry { return newProjections(shape, z.Cols, degrees) }, nil
}

func (projections) defaults() defaults { return defaults{block: 64, iterations: 45} }

func (p projections) eachRange(area image.Rectangle, visit func(from, to int)) {
	for pair := range p.pairs {
		reFrom, reTo := p.Shadow(pair, area)
		imFrom, imTo := p.Shadow(p.pairs+pair, area)
		visit(pair*p.lines+min(reFrom, imFrom), pair*p.lines+max(reTo, imTo))
	}
}

// guess is a uniform object. Its projections are positive like the true ones, so its phases are already close.
func (p projections) guess(_ context.Context, s *measurement, within bounds, _ func(float64)) (v []float32, noise float64, _ error) {
	v = make([]float32, s.Len())
	vec.Fill(v, s.fit(p, s.support))
	within.clip(v)
	return v, p.noise(s.moduli), nil
}

// noise is the deviation of the moduli. Projections of a bounded object cannot change quickly with the angle and
// slowly along the detector, so a filter that keeps just that leaves little but the noise. With few angles, or
// none in order, second differences along both axes leave less.
func (p projections) noise(moduli []float32) float64 {
	second, sixth, smooth := []float32{1, -2, 1}, []float32{1, -6, 15, -20, 15, -6, 1}, []float32{1, 6, 15, 20, 15, 6, 1}
	rough := p.deviation(moduli, second, second)
	if least := p.deviation(moduli, sixth, smooth); least > 0 {
		return min(rough, least)
	}
	return rough
}

// deviation is that of white noise which has the same median size as the moduli, after a filter over angles and one over lines.
func (p projections) deviation(moduli, overAngles, overLines []float32) float64 {
	const median = 0.6745 // of a normal variable's size
	var sizes []float32
	faint := vec.Quantile(slices.Clone(moduli), 0.9) / 10 // near zero the noise is cut off
	for pair := range p.pairs - len(overAngles) + 1 {
		for line := range p.lines - len(overLines) + 1 {
			window := moduli[pair*p.lines+line:]
			if window[len(overAngles)/2*p.lines+len(overLines)/2] <= faint {
				continue
			}
			var sum float32
			for i, factor := range overAngles {
				sum += factor * float32(vec.Dot(overLines, window[i*p.lines:]))
			}
			sizes = append(sizes, abs(sum))
		}
	}
	return float64(vec.Quantile(sizes, 0.5)) / median / math.Sqrt(vec.Dot(overAngles, overAngles)*vec.Dot(overLines, overLines))
}
