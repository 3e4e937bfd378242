package penalty

import (
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// TV is φ(t) = t, which on the gradient is total variation.
var TV = &Kind{
	Entry: param.Entry{Name: "tv", Title: "Total variation", Help: "Keeps edges and flattens what lies between them."},
	New:   func(param.Values, float64) Penalty { return linear{} },
}

// L1 is φ(t) = t on each coefficient by itself. On the gradient it is anisotropic total variation.
var L1 = &Kind{
	Entry:    param.Entry{Name: "l1", Title: "ℓ1", Help: "Favours few coefficients; on the gradient, edges along the rows and columns."},
	Separate: true,
	New:      TV.New,
}

type linear struct{}

func (linear) Value(t float64) float64  { return t }
func (linear) Quadratic() bool          { return false }
func (linear) Tangent(dst, _ []float32) { vec.Fill(dst, 1) }
func (linear) Degree() float64          { return 1 }
