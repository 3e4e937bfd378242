package penalty

import (
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Geman is φ(t) = ε²/2 · t²/(ε² + t²).
var Geman = &Kind{
	Entry: param.Entry{Name: "geman", Title: "Geman-McClure", Help: "All strong edges cost about the same: for text and drawings.", Params: []param.Param{epsilon}},
	New:   func(v param.Values, typical float64) Penalty { return geman{v.NumberOr(epsilon.Name, 3*typical)} },
}

type geman struct{ epsilon float64 }

func (p geman) Value(t float64) float64 { return t * t / 2 / (1 + t*t/(p.epsilon*p.epsilon)) }
func (geman) Quadratic() bool           { return true }
func (geman) Degree() float64           { return 2 }

func (p geman) Tangent(dst, t []float32) {
	cauchy(p).Tangent(dst, t)
	vec.Mul(dst, dst, dst)
}
