package penalty

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Welsch is φ(t) = ε²/2 · (1 − exp(−t²/ε²)).
var Welsch = &Kind{
	Entry: param.Entry{Name: "welsch", Title: "Welsch", Help: "Leaves strong edges wholly alone, and can mistake noise for them.", Params: []param.Param{epsilon}},
	New:   func(v param.Values, typical float64) Penalty { return welsch{v.NumberOr(epsilon.Name, 5*typical)} },
}

type welsch struct{ epsilon float64 }

func (welsch) Quadratic() bool { return true }
func (welsch) Degree() float64 { return 2 }

func (p welsch) Value(t float64) float64 {
	return -p.epsilon * p.epsilon / 2 * math.Expm1(-t*t/(p.epsilon*p.epsilon))
}

func (p welsch) Tangent(dst, t []float32) {
	vec.Mul(dst, t, t)
	vec.Scale(dst, float32(-1/(p.epsilon*p.epsilon)), dst)
	vec.AtLeast(dst, dst, -40) // keeps clear of denormal numbers
	vec.Exp(dst, dst)
}
