package penalty

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Fair is φ(t) = t − ε·log(1 + t/ε).
var Fair = &Kind{
	Entry: param.Entry{Name: "fair", Title: "Fair", Help: "Another smooth stand-in for total variation, with a gentler bend.", Params: []param.Param{epsilon}},
	New:   func(v param.Values, typical float64) Penalty { return fair{v.NumberOr(epsilon.Name, typical/8)} },
}

type fair struct{ epsilon float64 }

func (p fair) Value(t float64) float64  { return t - p.epsilon*math.Log1p(t/p.epsilon) }
func (fair) Quadratic() bool            { return true }
func (p fair) Tangent(dst, t []float32) { vec.Reciprocal(dst, 1, t, float32(p.epsilon)) }
func (fair) Degree() float64            { return 1 }
