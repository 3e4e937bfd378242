package penalty

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// LogSum is φ(t) = ε·log(1 + t/ε).
var LogSum = &Kind{
	Entry: param.Entry{
		Name: "logsum", Title: "Log-sum", Help: "Like total variation, but strong edges keep their full contrast.",
		Params: []param.Param{epsilon},
	},
	New: func(v param.Values, typical float64) Penalty {
		return logSum{v.NumberOr(epsilon.Name, 2*typical)}
	},
}

type logSum struct{ epsilon float64 }

func (p logSum) Value(t float64) float64  { return p.epsilon * math.Log1p(t/p.epsilon) }
func (logSum) Quadratic() bool            { return false }
func (p logSum) Tangent(dst, t []float32) { vec.Reciprocal(dst, float32(1/p.epsilon), t, 1) }
func (logSum) Degree() float64            { return 1 }
