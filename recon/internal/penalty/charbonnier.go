package penalty

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Charbonnier is φ(t) = (t² + ε²)^(p/2) − εᵖ, with p up to 1.
var Charbonnier = &Kind{
	Entry: param.Entry{
		Name: "charbonnier", Title: "Charbonnier", Help: "A smooth stand-in for total variation, or for ℓp.",
		Params: []param.Param{power, epsilon},
	},
	New: func(v param.Values, typical float64) Penalty {
		return charbonnier{v.Number(power.Name), v.NumberOr(epsilon.Name, typical/4)}
	},
}

// Power is the same with p from 1 to 2. Without ε, the gradient of tᵖ would not be Lipschitz.
var Power = &Kind{
	Entry: param.Entry{
		Name: "power", Title: "Power", Help: "Between total variation and Tikhonov.",
		Params: []param.Param{
			{Name: "q", Title: "Exponent q", Help: "1 is total variation, 2 is Tikhonov.", Kind: param.Number, Default: "1.3", Min: 1, Max: 2},
			epsilon,
		},
	},
	New: func(v param.Values, typical float64) Penalty {
		return charbonnier{v.Number("q"), v.NumberOr(epsilon.Name, typical/10)}
	},
}

type charbonnier struct{ p, epsilon float64 }

func (charbonnier) Quadratic() bool   { return true }
func (f charbonnier) Degree() float64 { return f.p }

func (f charbonnier) Value(t float64) float64 {
	return math.Pow(math.Hypot(t, f.epsilon), f.p) - math.Pow(f.epsilon, f.p)
}

func (f charbonnier) Tangent(dst, t []float32) {
	vec.Mul(dst, t, t)
	vec.Affine(dst, 1, dst, float32(f.epsilon*f.epsilon))
	vec.Pow(dst, dst, float32(f.p/2-1))
	vec.Scale(dst, float32(f.p), dst)
}
