package penalty

import (
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// Tikhonov is φ(t) = t²/2.
var Tikhonov = &Kind{
	Entry: param.Entry{Name: "tikhonov", Title: "Tikhonov", Help: "Smooth and predictable, with softer edges."},
	New:   func(param.Values, float64) Penalty { return tikhonov{} },
}

type tikhonov struct{}

func (tikhonov) Value(t float64) float64  { return t * t / 2 }
func (tikhonov) Quadratic() bool          { return true }
func (tikhonov) Tangent(dst, _ []float32) { vec.Fill(dst, 1) }
func (tikhonov) Degree() float64          { return 2 }
