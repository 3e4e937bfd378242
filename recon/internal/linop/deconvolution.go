package linop

import (
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Deconvolution takes exact steps on ½‖Ax − b‖² + c/2·‖Lx − t‖², for a Convolution A and data b without gaps.
// It keeps the spectrum of the residual b − Ax, so a step is one transform each way. A step may move the leading planes alone.
type Deconvolution struct {
	blur            *Convolution
	residuals, gaps []float32 // the spectra of b − Ax and of cLᵀ(t − Lx)
	symbol, gains   []float32 // of L
	c               float32

	// The pass in progress, kept here because a closure would allocate.
	each func(d *Deconvolution, plane int, spare []float32)
	x, y []float32
}

// NewDeconvolution starts from a residual.
func NewDeconvolution(blur *Convolution, residual []float32, arena *vec.Arena) *Deconvolution {
	size := blur.shape.Planes * blur.kernel.plan.Len()
	d := &Deconvolution{blur: blur, residuals: arena.Floats(size), gaps: arena.Floats(size)}
	d.pass(residual, nil, func(d *Deconvolution, i int, _ []float32) {
		d.plan().Forward(d.spectrum(d.residuals, i), d.plane(d.x, i))
	})
	return d
}

// Penalise sets L and c.
func (d *Deconvolution) Penalise(l *Transform, c float32) {
	d.symbol, d.gains, d.c = d.blur.kernel.symbol(l.Filters), l.Gains, c
}

// Begin starts a step, given gap = cLᵀ(t − Lx).
func (d *Deconvolution) Begin(gap []float32) {
	d.pass(gap, nil, func(d *Deconvolution, i int, _ []float32) { d.plan().Forward(d.spectrum(d.gaps, i), d.plane(d.x, i)) })
}

// NextResidual sets dst to the residual that the step would leave.
func (d *Deconvolution) NextResidual(dst []float32) {
	d.pass(dst, nil, func(d *Deconvolution, i int, spare []float32) {
		d.solve(spare, spare, i)
		d.plan().Inverse(d.plane(d.x, i), spare)
	})
}

// Step adds change, which may be nil, to b, and then takes x to the minimum.
func (d *Deconvolution) Step(x, change []float32) {
	d.pass(x, change, func(d *Deconvolution, i int, spare []float32) {
		step, residual := d.spectrum(d.gaps, i), d.spectrum(d.residuals, i)
		if d.y != nil {
			d.plan().Forward(spare, d.plane(d.y, i))
			vec.Add(residual, 1, spare)
		}
		d.solve(step, residual, i)
		d.plan().AddInverse(d.plane(d.x, i), step)
	})
}

// Descent sets dst = Aᵀ(b − Ax).
func (d *Deconvolution) Descent(dst []float32) {
	d.pass(dst, nil, func(d *Deconvolution, i int, spare []float32) {
		fft.MulConj(spare, d.spectrum(d.residuals, i), d.blur.kernel.spectrum)
		d.plan().Inverse(d.plane(d.x, i), spare)
	})
}

// solve writes the spectra of one plane's step, and then of the residual that it leaves.
func (d *Deconvolution) solve(step, left []float32, i int) {
	fft.Deconvolve(step, left, d.spectrum(d.gaps, i), d.spectrum(d.residuals, i), d.blur.kernel.spectrum, d.symbol, d.c*d.gains[i]*d.gains[i], definite, 1, -1)
}

func (d *Deconvolution) plan() *fft.Volume { return d.blur.kernel.plan }

func (d *Deconvolution) plane(x []float32, i int) []float32 {
	return vec.Part(x, i, d.blur.shape.Pixels())
}

func (d *Deconvolution) spectrum(spectra []float32, i int) []float32 {
	return vec.Part(spectra, i, d.plan().Len())
}

// pass calls each on the planes of x.
func (d *Deconvolution) pass(x, y []float32, each func(d *Deconvolution, plane int, spare []float32)) {
	d.x, d.y, d.each = x, y, each
	vec.Parallel(len(x)/d.blur.shape.Pixels(), d)
}

// Do makes a Deconvolution a vec.Job.
func (d *Deconvolution) Do(worker, plane int) { d.each(d, plane, d.spectrum(d.blur.spectra, worker)) }
