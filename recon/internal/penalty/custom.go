package penalty

import (
	"fmt"
	"math"

	"resolvent/recon/internal/param"
)

// Custom makes a Kind from another program's φ and φ′, whose argument is 1 for an ordinary coefficient.
// It checks what the algorithms rely on: a wrong φ would give a wrong picture, and no error.
func Custom(entry param.Entry, value, slope func(t float64) float64) (*Kind, error) {
	unit := custom{value: value, slope: slope, typical: 1, quadratic: slope(0) == 0}
	if value(0) != 0 || !(slope(1) > 0) {
		return nil, fmt.Errorf("φ must start at 0 and rise, but φ(0) = %g and φ′(1) = %g", value(0), slope(1))
	}
	last := unit.tangent(0)
	for t := 1e-3; t < 1e3; t *= 1.1 {
		h, tangent := 1e-4*t, unit.tangent(t)
		if found := (value(t+h) - value(t-h)) / (2 * h); !(math.Abs(found-slope(t)) <= 0.01*(slope(t)+slope(1))) {
			return nil, fmt.Errorf("the slope at %.3g is given as %.3g, but is %.3g", t, slope(t), found)
		}
		if !(0 <= tangent && tangent <= last*(1+1e-6) && last <= math.MaxFloat32) {
			return nil, fmt.Errorf("near %.3g, φ does not rise with a finite slope, concave in t or, if φ′(0) = 0, in t²", t)
		}
		last = tangent
	}
	return &Kind{Entry: entry, New: func(_ param.Values, typical float64) Penalty {
		return custom{value, slope, typical, unit.quadratic}
	}}, nil
}

type custom struct {
	value, slope func(float64) float64
	typical      float64
	quadratic    bool
}

func (c custom) Value(t float64) float64 { return c.typical * c.value(t/c.typical) }
func (c custom) Quadratic() bool         { return c.quadratic }
func (custom) Degree() float64           { return 1 }

func (c custom) Tangent(dst, t []float32) {
	for i := range dst {
		dst[i] = float32(c.tangent(float64(t[i])))
	}
}

func (c custom) tangent(t float64) float64 {
	if !c.quadratic {
		return c.slope(t / c.typical)
	}
	t = max(t, 1e-6*c.typical)
	return c.slope(t/c.typical) / t
}
