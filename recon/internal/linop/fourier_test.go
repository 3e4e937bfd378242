package linop

import (
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Fourier is the unitary transform of complex pictures, from which the plain form of Sense is composed.
type Fourier struct {
	shape            Shape
	plan             *fft.Complex
	forward, adjoint *vec.Pass
}

// NewFourier takes a shape with a real and an imaginary plane for each picture.
func NewFourier(shape Shape, plan *fft.Complex) *Fourier {
	n := shape.Pixels()
	return &Fourier{
		shape: shape, plan: plan,
		forward: vec.NewPass(shape.Planes/2, func(dst, x []float32, _, i int) {
			plan.Forward(vec.Part(dst, i, plan.Len()), vec.Part(x, 2*i, n), vec.Part(x, 2*i+1, n))
		}),
		adjoint: vec.NewPass(shape.Planes/2, func(dst, y []float32, _, i int) {
			plan.Inverse(vec.Part(dst, 2*i, n), vec.Part(dst, 2*i+1, n), vec.Part(y, i, plan.Len()))
		}),
	}
}

// Domain implements Operator.
func (f *Fourier) Domain() Shape { return f.shape }

// Len implements Operator.
func (f *Fourier) Len() int { return f.shape.Planes / 2 * f.plan.Len() }

// Forward implements Operator.
func (f *Fourier) Forward(dst, x []float32) { f.forward.Run(dst, x) }

// Adjoint implements Operator.
func (f *Fourier) Adjoint(dst, y []float32) { f.adjoint.Run(dst, y) }

// Bound implements Operator.
func (*Fourier) Bound() float32 { return 1 }
