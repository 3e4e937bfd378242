package solve

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/vec"
)

// completion is the data of a convolution under Gaussian noise, with what is missing, clipped or doubtful filled in from Ax,
// as by expectation maximisation. The step on x is then exact, and needs no split of the data term.
type completion struct {
	*linop.Deconvolution
	blur           *linop.Convolution
	data, residual []float32
}

// Complete has ADMM and Adaptive work on completed data, which takes them far fewer steps. Nothing else may move X from then on.
// It reports whether that can be done: the data must be Completable and Gaussian, and A a convolution of pictures.
func (p *Problem) Complete() bool {
	blur, is := p.A.(*linop.Convolution)
	if !is || !p.Completable || !p.Form().Quadratic || blur.Domain().Depth > 1 {
		return false
	}
	if p.completion != nil {
		return true
	}
	data, residual := p.measured(), p.Arena.Floats(blur.Len())
	p.Data.Descent(residual, data)
	vec.Add(data, 1, residual)
	p.completion = &completion{linop.NewDeconvolution(blur, residual, p.Arena), blur, data, residual}
	return true
}

// completedStep returns the update of the leading planes x on f(Ax) + τ/2·‖Lx − t‖², given gap = τLᵀ(t − Lx), which it destroys.
// It fills the data in from where x is about to go.
func (p *Problem) completedStep(tau float32) func(x, gap []float32) {
	c := p.completion
	c.Penalise(p.Transform, tau)
	margins := linop.NewMargins(c.blur, p.Transform, tau, p.Data.Weights, p.Arena)
	return func(x, gap []float32) {
		c.Aim(gap)
		c.Preview(c.residual[:len(x)])
		change := gap
		p.Data.Complete(change, c.data, c.residual)
		margins.Correct(change, c.residual)
		c.Step(x, change)
	}
}
