package penalty

import "resolvent/recon/internal/vec"

// tiny keeps 0/0 out of the shrinkage of a zero group.
const tiny = 1e-20

// Shrink computes the proximal map of threshold times the tangent of p at anchor, for groups whose norms are given.
// It writes the factor by which to multiply each group. Factor may be the same slice as anchor.
func Shrink(p Penalty, factor, norm, anchor []float32, threshold float32) {
	p.Tangent(factor, anchor)
	if p.Quadratic() {
		vec.Reciprocal(factor, threshold, factor, 1)
		return
	}
	vec.AtLeast(norm, norm, tiny)
	vec.Div(factor, factor, norm)
	vec.Affine(factor, -threshold, factor, 1)
	vec.AtLeast(factor, factor, 0)
}

// Prox is Shrink for p itself. It needs two spare slices as long as factor.
//
// Shrinking again and again, each time at the last answer, leads from the norm down to the largest local minimum,
// and from zero up to the smallest. There are at most two, and the lower wins.
func Prox(p Penalty, factor, norm, low, spare []float32, threshold float32) {
	vec.Fill(factor, 1)
	clear(low)
	settle(p, factor, norm, spare, threshold)
	settle(p, low, norm, spare, threshold)
	vec.Combine(spare, 1, factor, -1, low)
	const apart = 0.01
	if vec.Dot(spare, spare) < apart*apart {
		return
	}
	cost := func(factor, norm float32) float64 {
		return float64((1-factor)*norm*(1-factor)*norm)/2 + float64(threshold)*p.Value(float64(factor*norm))
	}
	for i, gap := range spare {
		if gap > apart && cost(low[i], norm[i]) < cost(factor[i], norm[i]) {
			factor[i] = low[i]
		}
	}
}

func settle(p Penalty, factor, norm, last []float32, threshold float32) {
	for range 40 {
		copy(last, factor)
		vec.Mul(factor, factor, norm)
		Shrink(p, factor, norm, factor, threshold)
		if vec.Add(last, -1, factor); vec.Dot(last, last) < 1e-8*float64(len(last)) {
			return
		}
	}
}

// Smoothed is a penalty whose tip is replaced, up to Radius, by the parabola that is as steep there.
// Its gradient is Lipschitz. A Quadratic penalty is smooth already, and is left as it is.
type Smoothed struct {
	Penalty
	Radius float32
}

// Quadratic implements Penalty.
func (*Smoothed) Quadratic() bool { return true }

// Value implements Penalty, but for a constant that makes it agree with φ beyond the radius.
func (s *Smoothed) Value(t float64) float64 {
	radius := float64(s.Radius)
	if s.Penalty.Quadratic() || t >= radius {
		return s.Penalty.Value(t)
	}
	return s.Penalty.Value(radius) + Slope(s.Penalty, radius)/radius*(t*t-radius*radius)/2
}

// Tangent implements Penalty, but destroys t, which must differ from dst.
func (s *Smoothed) Tangent(dst, t []float32) {
	if s.Penalty.Quadratic() {
		s.Penalty.Tangent(dst, t)
		return
	}
	vec.AtLeast(t, t, s.Radius)
	s.Penalty.Tangent(dst, t)
	vec.Div(dst, dst, t)
}
