package penalty

import (
	"math"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Huber is ψ = t²/2ε up to ε and t − ε/2 beyond, raised to a power p: φ = (ψ + ε/2)ᵖ − (ε/2)ᵖ.
// The shift keeps the gradient Lipschitz for p < 1.
var Huber = &Kind{
	Entry: param.Entry{
		Name: "huber", Title: "Huber", Help: "Total variation with a rounded tip, so that shading does not turn into steps.",
		Params: []param.Param{power, epsilon},
	},
	New: func(v param.Values, typical float64) Penalty {
		return huber{v.Number(power.Name), v.NumberOr(epsilon.Name, typical/4)}
	},
}

var power = param.Param{
	Name: "power", Title: "Power", Help: "Below 1, strong edges cost less.", Kind: param.Number, Default: "1", Min: 0.05, Max: 1, Advanced: true,
}

type huber struct{ p, epsilon float64 }

func (huber) Quadratic() bool   { return true }
func (f huber) Degree() float64 { return f.p }

func (f huber) Value(t float64) float64 {
	knee := max(t, f.epsilon)
	return math.Pow((t*t/knee+knee)/2, f.p) - math.Pow(f.epsilon/2, f.p)
}

func (f huber) Tangent(dst, t []float32) {
	if f.p == 1 {
		vec.AtLeast(dst, t, float32(f.epsilon))
		vec.Reciprocal(dst, 1, dst, 0)
		return
	}
	for i, size := range t[:len(dst)] {
		knee := max(float64(size), f.epsilon)
		dst[i] = float32(f.p / knee * math.Pow((float64(size*size)/knee+knee)/2, f.p-1))
	}
}
