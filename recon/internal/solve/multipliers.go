package solve

import (
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// relaxation is the α of over-relaxed ADMM, which takes αAx + (1 − α)z for Ax. Near 2 is quickest; 2 is unstable.
const relaxation = 1.8

// dataSplit is ADMM's z = Ax. Between updates it keeps one vector, u + (1 − α)z.
type dataSplit struct {
	term           *dataterm.Term
	rho            float32
	state, gap, ax []float32
	advance        func(at int, v, z []float32)
}

// newDataSplit follows ax, which the step on x keeps up to date.
func (p *Problem) newDataSplit(ax []float32, rho float32) *dataSplit {
	s := &dataSplit{term: p.Data, rho: rho, ax: ax, state: p.Arena.Floats(len(ax)), gap: p.Arena.Floats(len(ax))}
	vec.Scale(s.state, 1-relaxation, ax)
	s.advance = func(at int, v, z []float32) {
		vec.Combine(s.state[at:at+len(z)], 1, v, -relaxation, z)
		vec.Combine(v, 2, z, -1, v)
		vec.Combine(s.gap[at:at+len(z)], 1, v, -1, s.ax[at:])
	}
	return s
}

// update moves z and u in the planes that ax covers, and returns z − u − Ax there. The other planes are at rest.
func (s *dataSplit) update(ax []float32) (gap []float32) {
	s.term.Prox(s.state, relaxation, s.ax, len(ax), s.rho, s.advance)
	return s.gap[:len(ax)]
}

// priorSplit is ADMM's w = Lx. It keeps v + (1 − α)w, and never stores Lx. A concave φ is replaced by its tangent at the last w.
type priorSplit struct {
	strips  *linop.Strips
	gap     []float32
	started bool
	moving  int // the length of x in the update in progress
}

func (p *Problem) newPriorSplit(tau float32) *priorSplit {
	s := &priorSplit{gap: p.Arena.Floats(len(p.X))}
	s.strips = p.eachStrip(p.Arena, func(g *groups, strip stripState) {
		members, alpha := g.members[:len(g.members)*s.moving/len(p.X)], float32(1) // at first, w is Lx itself
		if s.started {
			alpha = relaxation
		}
		norm, anchor, factor, keep := g.temporary(0), g.each(strip.norms), g.temporary(1), g.temporary(2)
		if s.moving == len(p.X) { // else the planes at rest keep their last share of the norm
			clear(g.each(strip.rest))
		}
		for _, m := range members[g.size:] {
			vec.AddSquared(strip.kept[m:], g.each(strip.rest), alpha, strip.lx[m:]) // w is this, times factor
		}
		copy(norm, g.each(strip.rest))
		for _, m := range members[:g.size] {
			vec.AddSquared(strip.kept[m:], norm, alpha, strip.lx[m:])
		}
		vec.Sqrt(norm, norm)
		if !s.started {
			copy(anchor, norm)
		}
		penalty.Shrink(p.Penalty, factor, norm, anchor, p.Weight/tau)
		vec.Mul(anchor, factor, norm)
		vec.Affine(keep, -relaxation, factor, 1)
		vec.Affine(factor, 2, factor, -1)
		for _, m := range members {
			vec.Reflect(g.of(strip.lx, m), strip.kept[m:], factor, keep)
		}
	})
	return s
}

// update moves w and v in the planes that x covers, and returns scale·Lᵀ(w − v − Lx) there.
func (s *priorSplit) update(x []float32, scale float32) (gap []float32) {
	s.moving = len(x)
	s.strips.Run(s.gap, x, scale)
	s.started = true
	return s.gap[:len(x)]
}
