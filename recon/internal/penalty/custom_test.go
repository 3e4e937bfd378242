package penalty

import (
	"math"
	"strings"
	"testing"

	"resolvent/recon/internal/param"
)

func TestACustomPenaltyMatchesItsBuiltInTwin(t *testing.T) {
	const typical = 0.05
	for _, c := range []struct {
		twin         Penalty
		value, slope func(float64) float64
	}{
		{logSum{typical}, math.Log1p, func(t float64) float64 { return 1 / (1 + t) }},
		{huber{1, typical}, huber{1, 1}.Value, func(t float64) float64 { return min(t, 1) }},
	} {
		kind, err := Custom(param.Entry{}, c.value, c.slope)
		if err != nil {
			t.Fatal(err)
		}
		p := kind.New(param.Values{}, typical)
		for _, size := range []float64{0, 0.01, 0.3} {
			if p.Quadratic() != c.twin.Quadratic() || math.Abs(p.Value(size)-c.twin.Value(size))+math.Abs(Slope(p, size)-Slope(c.twin, size)) > 1e-3 {
				t.Errorf("%T at %g: %g with slope %g", c.twin, size, p.Value(size), Slope(p, size))
			}
		}
	}
}

func TestAnUnfitCustomPenaltyIsRefused(t *testing.T) {
	for want, f := range map[string][2]func(float64) float64{
		"start at 0":   {math.Exp, math.Exp},
		"is given as":  {math.Log1p, func(float64) float64 { return 1 }},
		"concave":      {func(t float64) float64 { return t * t * t }, func(t float64) float64 { return 3 * t * t }},
		"finite slope": {math.Sqrt, func(t float64) float64 { return 0.5 / math.Sqrt(t) }},
	} {
		if _, err := Custom(param.Entry{}, f[0], f[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
