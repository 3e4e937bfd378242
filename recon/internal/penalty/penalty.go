// Package penalty holds the functions φ in λ Σ φ(‖(Lx)ᵢ‖), one to a file.
package penalty

import "resolvent/recon/internal/param"

// Penalty is an increasing φ on t ≥ 0, with φ(0) = 0, that is concave in t or in t².
// Its tangent in that variable therefore lies above it, and has a proximal map in closed form.
type Penalty interface {
	Value(t float64) float64
	// Quadratic says that the tangent is taken in t²/2, not in t.
	Quadratic() bool
	// Tangent sets dst to the tangent's slope at each t: φ′(t), or φ′(t)/t if Quadratic. They may be the same slice.
	Tangent(dst, t []float32)
	// Degree is the power of s by which φ grows when t and φ's own lengths are multiplied by s.
	Degree() float64
}

// Kind is a penalty as the catalogue lists it.
type Kind struct {
	param.Entry
	// Separate penalises each band by itself, where a transform would group them.
	Separate bool
	// New reads the penalty's parameters. Typical is the size of an ordinary coefficient, from which automatic lengths follow.
	New func(values param.Values, typical float64) Penalty
}

// Slope returns φ′(t).
func Slope(p Penalty, t float64) float64 {
	slope := []float32{float32(t)}
	p.Tangent(slope, slope)
	if p.Quadratic() {
		return t * float64(slope[0])
	}
	return float64(slope[0])
}

// epsilon describes the length at which a penalty bends.
var epsilon = param.Param{
	Name: "epsilon", Title: "Knee ε", Kind: param.Number, Default: param.Auto, Min: 1e-6, Max: 100, Advanced: true,
	Help: "The size of coefficient, as a fraction of the picture's range, at which the regularizer bends.",
}
