package penalty

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Cauchy is φ(t) = ε²/2 · log(1 + t²/ε²). It is the CPALM paper's log-sum, with μ = 1/ε².
var Cauchy = &Kind{
	Entry: param.Entry{Name: "cauchy", Title: "Cauchy", Help: "Smooths faint detail like Tikhonov, and spares strong edges.", Params: []param.Param{epsilon}},
	New:   func(v param.Values, typical float64) Penalty { return cauchy{v.NumberOr(epsilon.Name, typical)} },
}

type cauchy struct{ epsilon float64 }

func (cauchy) Quadratic() bool { return true }
func (cauchy) Degree() float64 { return 2 }

func (p cauchy) Value(t float64) float64 {
	return p.epsilon * p.epsilon / 2 * math.Log1p(t*t/(p.epsilon*p.epsilon))
}

func (p cauchy) Tangent(dst, t []float32) {
	vec.Mul(dst, t, t)
	vec.Reciprocal(dst, float32(1/(p.epsilon*p.epsilon)), dst, 1)
}
