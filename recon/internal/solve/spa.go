package solve

import "resolvent/recon/internal/param"

// SPA alternates one proximal-gradient step on the image with the exact minimum in the model. From Beck, Sabach and
// Teboulle, "An Alternating Semi-Proximal Method for Nonconvex Regularized Structured Total Least Squares Problems".
var SPA = &Algorithm{
	Entry: param.Entry{
		Name: "spa", Title: "SPA", Help: "Small, safe steps that never raise the objective; it can correct the blur as it goes.",
		Params: append([]param.Param{dualStepsParam}, constraintParams...),
	},
	Effort: 8,
	Plan:   planSPA,
}

func planSPA(p *Problem, values param.Values, _ int) (*Method, error) {
	s, objective := p.newProximal(values), p.objective()
	image := Block{Update: s.monotone()}
	if delta := values.Number("delta"); delta > 0 {
		s.constrain(values.Text["norm"], float32(delta/p.Scale))
		image.Update = func() {
			s.begin()
			s.iterate()
		}
		p.Weight = 0
	}
	return &Method{Step: Alternate(append([]Block{image}, p.modelBlock(true)...), nil, p.Arena), Objective: objective}, nil
}
