package linop

import (
	"context"

	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Convolution blurs every plane with one kernel, periodically.
type Convolution struct {
	kernel           *Kernel
	shape            Shape
	spectra          []float32 // two for each worker
	forward, adjoint *vec.Pass
}

// NewConvolution returns the blur of that many planes.
func NewConvolution(kernel *Kernel, planes int, arena *vec.Arena) *Convolution {
	c := &Convolution{kernel: kernel, shape: kernel.shape}
	c.shape.Planes = planes
	c.spectra = arena.Floats(2 * min(vec.Workers, planes) * kernel.plan.Len())
	c.forward, c.adjoint = c.filter(fft.Mul), c.filter(fft.MulConj)
	return c
}

func (c *Convolution) filter(multiply func(dst, a, b []float32)) *vec.Pass {
	plan, n := c.kernel.plan, c.shape.Pixels()
	return vec.NewPass(c.shape.Planes, func(dst, src []float32, worker, i int) {
		spectrum := vec.Part(c.spectra, 2*worker, plan.Len())
		plan.Forward(spectrum, vec.Part(src, i, n))
		multiply(spectrum, spectrum, c.kernel.spectrum)
		plan.Inverse(vec.Part(dst, i, n), spectrum)
	})
}

// Domain implements Operator.
func (c *Convolution) Domain() Shape { return c.shape }

// Len implements Operator.
func (c *Convolution) Len() int { return c.shape.Len() }

// Forward implements Operator. Its arguments may be the same.
func (c *Convolution) Forward(dst, x []float32) { c.forward.Run(dst, x) }

// Adjoint implements Operator. Its arguments may be the same.
func (c *Convolution) Adjoint(dst, y []float32) { c.adjoint.Run(dst, y) }

func (*Convolution) planewise() {}

// Bound implements Operator.
func (c *Convolution) Bound() float32 { return c.kernel.bound }

// Metric returns AᵀA + c·LᵀL itself, which the Fourier transform makes diagonal.
func (c *Convolution) Metric(_ context.Context, l *Transform, _ *vec.Arena) Metric {
	return &fourierMetric{Convolution: c, symbol: c.kernel.symbol(l.Filters), gains: l.Gains}
}

type fourierMetric struct {
	*Convolution
	symbol, gains []float32

	x, ax, v, r []float32
	c           float32
}

// definite keeps the metric invertible where neither the kernel nor the transform sees a frequency.
const definite = 1e-7

// Descend may be given the leading planes of x alone.
func (m *fourierMetric) Descend(x, ax, v, r []float32, c float32) {
	m.x, m.ax, m.v, m.r, m.c = x, ax, v, r, c
	vec.Parallel(len(x)/m.shape.Pixels(), m)
}

func (m *fourierMetric) Do(worker, i int) {
	plan, n := m.kernel.plan, m.shape.Pixels()
	v, r := vec.Part(m.v, i, n), vec.Part(m.r, i, n)
	blurred, step := vec.Part(m.spectra, 2*worker, plan.Len()), vec.Part(m.spectra, 2*worker+1, plan.Len())
	plan.Forward(blurred, v)
	plan.Forward(step, r)
	fft.Deconvolve(step, blurred, step, blurred, m.kernel.spectrum, m.symbol, m.c*m.gains[i]*m.gains[i], definite, 0, 1)
	plan.AddInverse(vec.Part(m.x, i, n), step)
	plan.AddInverse(vec.Part(m.ax, i, n), blurred)
}
