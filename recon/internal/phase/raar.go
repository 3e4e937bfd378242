package phase

import "resolvent/recon/internal/vec"

// raar looks for a field that has the measured moduli and also comes from an image within the support and the bounds.
// From Luke, "Relaxed averaged alternating reflections for diffraction imaging".
type raar struct {
	h           patterns
	measurement *measurement
	within      bounds

	v, consistent   []float32 // the image so far, and its field
	measured        []float32
	inverseExposure []float32 // inverts the normal operator, within the support
}

func newRAAR(h patterns, s *measurement, within bounds) *raar {
	r := &raar{
		h: h, measurement: s, within: within,
		v: make([]float32, s.Len()), inverseExposure: make([]float32, s.Len()), consistent: make([]float32, h.Len()), measured: make([]float32, h.Len()),
	}
	vec.Reciprocal(r.inverseExposure, 1, h.Exposure, 1e-6*h.Bound())
	return r
}

// step moves field on. β starts near 1, which escapes local minima, and falls as done, the fraction of the search, nears 1.
func (r *raar) step(field []float32, done float64) {
	const firstBeta, fall = 0.98, 0.5
	beta := float32(firstBeta - fall*done*done*done*done)
	r.measurement.imposeModuli(r.measured, field)
	vec.Combine(r.consistent, 2, r.measured, -1, field)
	r.h.Adjoint(r.v, r.consistent)
	vec.Mul(r.v, r.v, r.inverseExposure)
	r.within.clip(r.v)
	vec.Mul(r.v, r.v, r.measurement.support)
	r.h.Forward(r.consistent, r.v)
	vec.Combine(field, beta, field, beta, r.consistent)
	vec.Add(field, 1-2*beta, r.measured)
}
