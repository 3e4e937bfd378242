package penalty

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Lp is φ(t) = (t + ε)ᵖ − εᵖ. Without ε its slope at zero would be infinite, and a zero could never grow again.
var Lp = &Kind{
	Entry: param.Entry{
		Name: "lp", Title: "ℓp", Help: "Favours few, strong edges; the smaller p, the more so.",
		Params: []param.Param{
			{Name: "p", Title: "Exponent p", Help: "1 is total variation; smaller is sparser.", Kind: param.Number, Default: "0.5", Min: 0.05, Max: 1},
			epsilon,
		},
	},
	New: func(v param.Values, typical float64) Penalty {
		return lp{v.Number("p"), v.NumberOr(epsilon.Name, typical/2)}
	},
}

type lp struct{ p, epsilon float64 }

func (f lp) Value(t float64) float64 { return math.Pow(t+f.epsilon, f.p) - math.Pow(f.epsilon, f.p) }
func (lp) Quadratic() bool           { return false }
func (f lp) Degree() float64         { return f.p }

func (f lp) Tangent(dst, t []float32) {
	vec.Affine(dst, 1, t, float32(f.epsilon))
	if f.p == 0.5 { // the default, and quicker than a general power
		vec.Sqrt(dst, dst)
		vec.Reciprocal(dst, 2, dst, 0)
		return
	}
	vec.Pow(dst, dst, float32(f.p-1))
	vec.Scale(dst, float32(f.p), dst)
}
