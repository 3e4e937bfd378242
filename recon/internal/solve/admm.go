package solve

import (
	"errors"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// ADMM splits off z = Bx and w = Lx, each with a multiplier, so that the mask and φ act pointwise.
// A concave φ is replaced by its tangent at the last w. The treatment of unobserved data follows
// Almeida and Figueiredo, "Deconvolving images with unknown boundaries using the alternating direction method of multipliers".
var ADMM = &Algorithm{
	Entry:  param.Entry{Name: "admm", Title: "ADMM", Help: "The quickest to a good picture."},
	Effort: 1,
	Plan:   planADMM,
}

// Each split keeps one vector, s = multiplier + (1 − α)·(z or w), where α is the relaxation.
func planADMM(p *Problem, _ param.Values, _ int) (*Method, error) {
	if p.Model != nil {
		return nil, errors.New("it cannot correct the measurement")
	}
	const alpha = 1.8
	dataPenalty, groupPenalty := p.Inertness, p.stiffness()
	metric := p.Measure.Metric(p.Transform)

	bx := p.measured()
	dataState, dataGap := p.Arena.Floats(len(bx)), p.Arena.Floats(len(bx))
	vec.Scale(dataState, 1-alpha, bx)
	trust := p.Arena.Floats(len(p.Mask))
	vec.Affine(trust, 1, p.Mask, dataPenalty)
	vec.Div(trust, p.Mask, trust)
	updateZ := p.observations(func(at int, mask []float32, scratch *[6][vec.Chunk]float32) {
		s, pull := dataState[at:at+len(mask)], scratch[0][:len(mask)]
		vec.Add(s, alpha, bx[at:]) // z is this, plus pull
		vec.Combine(pull, 1, p.Data[at:], -1, s)
		vec.Mul(pull, pull, trust[at%len(trust):])
		gap := dataGap[at : at+len(mask)]
		vec.Combine(gap, 1, s, 2, pull)
		vec.Add(gap, -1, bx[at:])
		vec.Combine(s, 1-alpha, s, -alpha, pull)
	})

	relaxation := float32(1)    // in the first iteration, where w is Lx itself
	x, observed := p.X, len(bx) // the part that moves
	updateW := p.eachStrip(func(g *groups, s stripState) {
		members := g.members[:len(g.members)*len(x)/len(p.X)]
		for _, m := range members {
			vec.Add(g.of(s.kept, m), relaxation, s.lx[m:]) // w is this, times factor
		}
		norm, anchor, factor, keep := g.temporary(0), g.each(s.norms), g.temporary(1), g.temporary(2)
		if len(x) == len(p.X) { // else the other planes keep their last share of the norm
			clear(g.each(s.rest))
			addSquares(g.each(s.rest), s.kept, members[g.size:])
		}
		copy(norm, g.each(s.rest))
		addSquares(norm, s.kept, members[:g.size])
		vec.Sqrt(norm, norm)
		if relaxation == 1 {
			copy(anchor, norm)
		}
		penalty.Shrink(p.Penalty, factor, norm, anchor, p.Weight/groupPenalty)
		vec.Mul(anchor, factor, norm)
		vec.Affine(keep, -alpha, factor, 1)
		vec.Affine(factor, 2, factor, -1)
		for _, m := range members {
			vec.MulAdd(g.of(s.lx, m), factor, s.kept[m:], -1, s.lx[m:])
			vec.Mul(g.of(s.kept, m), keep, s.kept[m:])
		}
	})

	groupGap, c := p.Arena.Floats(len(p.X)), groupPenalty/dataPenalty
	return &Method{
		Objective: p.objective(),
		Step: func(k int) {
			if shape := p.Measure.Domain(); k == p.Settled && k > 0 {
				x, observed = x[:shape.Pixels()], observed/shape.Planes
			}
			if p.Censor != nil {
				vec.Combine(dataGap, 1, dataState, alpha, bx) // where z would go without the data
				p.Censor(dataGap)
			}
			updateZ(observed)
			updateW.Run(groupGap, x, c)
			metric.Descend(x, bx, dataGap, groupGap, c)
			relaxation = alpha
		},
	}, nil
}
