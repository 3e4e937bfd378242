package menu

import (
	"math"
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/penalty"
)

func eachPenalty(t *testing.T, test func(t *testing.T, p penalty.Penalty)) {
	for _, kind := range Penalties {
		t.Run(kind.Name, func(t *testing.T) { test(t, kind.New(check.Values(t, kind.Params), 0.2)) })
		if len(kind.Params) > 0 && kind.Params[0].Name == "power" {
			t.Run(kind.Name+"^0.6", func(t *testing.T) { test(t, kind.New(check.Values(t, kind.Params, "power", "0.6"), 0.2)) })
		}
	}
}

func TestSlopesMatchFiniteDifferences(t *testing.T) {
	eachPenalty(t, func(t *testing.T, p penalty.Penalty) {
		if p.Value(0) != 0 {
			t.Errorf("φ(0) = %g", p.Value(0))
		}
		for x := 0.011; x < 3; x *= 1.7 {
			if got, want := penalty.Slope(p, x), (p.Value(x+1e-6)-p.Value(x-1e-6))/2e-6; math.Abs(got-want) > 1e-4*(1+want) {
				t.Errorf("φ′(%g) = %g, want %g", x, got, want)
			}
		}
	})
}

// tangent returns the majorant of p that touches it at anchor.
func tangent(p penalty.Penalty, anchor float64) func(float64) float64 {
	slope := penalty.Slope(p, anchor)
	return func(x float64) float64 {
		if p.Quadratic() {
			return p.Value(anchor) + slope/anchor*(x*x-anchor*anchor)/2
		}
		return p.Value(anchor) + slope*(x-anchor)
	}
}

func TestProxIsTheGlobalMinimum(t *testing.T) {
	eachPenalty(t, func(t *testing.T, p penalty.Penalty) {
		for _, threshold := range []float64{0.02, 0.5, 20} {
			for norm := 0.013; norm < 4; norm *= 1.4 {
				cost := func(x float64) float64 { return (x-norm)*(x-norm)/2 + threshold*p.Value(x) }
				least := math.Inf(1)
				for x := 0.0; x <= norm; x += norm / 2000 {
					least = min(least, cost(x))
				}
				factor := []float32{0}
				penalty.Prox(p, factor, []float32{float32(norm)}, []float32{0}, []float32{0}, float32(threshold))
				if got := cost(float64(factor[0]) * norm); !(got <= least*(1+1e-4)) {
					t.Errorf("threshold %g, norm %g: cost %g, and %g is to be had", threshold, norm, got, least)
				}
			}
		}
	})
}

func TestTangentsMajoriseAndShrinkMinimisesThem(t *testing.T) {
	eachPenalty(t, func(t *testing.T, p penalty.Penalty) {
		for _, anchor := range []float64{0.01, 0.3, 2} {
			for _, norm := range []float64{0, 0.05, 0.4, 1.5} {
				above, best, least := tangent(p, anchor), 0.0, math.Inf(1)
				for x := 0.0; x < 2; x += 2e-4 {
					if above(x) < p.Value(x)-1e-6 {
						t.Fatalf("the tangent at %g is below φ at %g", anchor, x)
					}
					if value := (x-norm)*(x-norm)/2 + 0.1*above(x); value < least {
						best, least = x, value
					}
				}
				factor := []float32{0}
				penalty.Shrink(p, factor, []float32{float32(norm)}, []float32{float32(anchor)}, 0.1)
				if got := float64(factor[0]) * norm; !(math.Abs(got-best) < 3e-4) {
					t.Errorf("anchor %g, norm %g: shrunk to %g, want %g", anchor, norm, got, best)
				}
			}
		}
	})
}
