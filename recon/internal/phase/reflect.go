package phase

import "resolvent/recon/internal/vec"

// reflector looks for a field that has the measured moduli and also comes from an image within the support and the bounds.
// From Luke, "Relaxed averaged alternating reflections for diffraction imaging".
type reflector struct {
	h      patterns
	shot   *shot
	within bounds

	v, consistent []float32 // the image so far, and its field
	measured      []float32
	unexpose      []float32 // inverts the normal operator, within the support
}

func newReflector(h patterns, s *shot, within bounds) *reflector {
	r := &reflector{
		h: h, shot: s, within: within,
		v: make([]float32, s.Len()), unexpose: make([]float32, s.Len()), consistent: make([]float32, h.Len()), measured: make([]float32, h.Len()),
	}
	vec.Reciprocal(r.unexpose, 1, h.Exposure, 1e-6*h.Bound())
	return r
}

// step moves field on. It roams at first, and settles as done, the fraction of the search, nears 1.
func (r *reflector) step(field []float32, done float64) {
	beta := float32(0.98 - 0.5*done*done*done*done)
	r.shot.impose(r.measured, field)
	vec.Combine(r.consistent, 2, r.measured, -1, field)
	r.h.Adjoint(r.v, r.consistent)
	vec.Mul(r.v, r.v, r.unexpose)
	r.within.clip(r.v)
	vec.Mul(r.v, r.v, r.shot.support)
	r.h.Forward(r.consistent, r.v)
	vec.Combine(field, beta, field, beta, r.consistent)
	vec.Add(field, 1-2*beta, r.measured)
}
