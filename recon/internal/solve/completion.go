package solve

import (
	"math"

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

// Complete has ADMM work on completed data, which takes it far fewer steps. Only it and Adaptive may move X from then on.
// It reports whether that can be done: the data must be Completable and Gaussian, and A a convolution of pictures.
func (p *Problem) Complete() bool {
	// X is still blurred, so an observation of any weight is a better start than Ax.
	return p.complete(func(dst, ax []float32) {
		defer p.Arena.Scope()()
		observed := p.Arena.Floats(len(p.Data.Weights))
		vec.Scale(observed, math.MaxFloat32, p.Data.Weights)
		vec.AtMost(observed, observed, 1)
		p.Data.Residual(dst, ax)
		linop.Diagonal{Factors: observed, Planes: p.Data.Planes()}.Forward(dst, dst)
	})
}

// complete starts from the data that leave this residual, unless they are complete already.
func (p *Problem) complete(residualOf func(dst, ax []float32)) bool {
	blur, is := p.A.(*linop.Convolution)
	if p.completion == nil && is && p.Completable && p.Form().Quadratic && blur.Domain().Depth <= 1 {
		data, residual := p.measured(), p.Arena.Floats(blur.Len())
		residualOf(residual, data)
		vec.Add(data, 1, residual)
		p.completion = &completion{linop.NewDeconvolution(blur, residual, p.Arena), blur, data, residual}
	}
	return p.completion != nil
}

// completedStep returns the update of the leading planes x on f(Ax) + τ/2·‖Lx − t‖², given gap = τLᵀ(t − Lx), which it destroys.
// It fills the data in from where x is about to go.
func (p *Problem) completedStep(tau float32) func(x, gap []float32) {
	c := p.completion
	c.Penalise(p.Transform, tau)
	margins := linop.NewMargins(c.blur, p.Transform, tau, p.Data.Weights, p.Arena)
	return func(x, gap []float32) {
		c.Begin(gap)
		c.NextResidual(c.residual[:len(x)])
		change := gap // its memory is free now
		p.Data.Complete(change, c.data, c.residual)
		margins.Correct(change, c.residual)
		c.Step(x, change)
	}
}
