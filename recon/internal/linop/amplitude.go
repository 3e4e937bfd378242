package linop

import "resolvent/recon/internal/vec"

// Amplitude is a blur K of the light, seen in its square root: u ↦ √(K u²), for u of at least a floor.
// In u, shadows and lamps have the same photon noise, and a step changes a lamp in proportion to its brightness.
// The entries of K must not be negative, and the derivative's norm is then at most 1.
type Amplitude struct {
	blur       Operator
	floor      float32
	u, blurred []float32 // as of the last Forward
}

// leastLight keeps the root differentiable, and lies above the rounding error of a blur by Fourier transform.
const leastLight = 1e-5

// NewAmplitude wraps a blur. It takes a lower u for the floor.
func NewAmplitude(blur Operator, floor float32, arena *vec.Arena) *Amplitude {
	return &Amplitude{blur: blur, floor: floor, u: arena.Floats(blur.Domain().Len()), blurred: arena.Floats(blur.Len())}
}

// Domain implements Operator.
func (a *Amplitude) Domain() Shape { return a.blur.Domain() }

// Len implements Operator.
func (a *Amplitude) Len() int { return a.blur.Len() }

// Forward implements Operator.
func (a *Amplitude) Forward(dst, u []float32) {
	vec.AtLeast(a.u, u, a.floor)
	light := a.blurred[:len(u)]
	vec.Mul(light, a.u, a.u)
	a.blur.Forward(dst, light)
	vec.AtLeast(dst, dst, leastLight)
	vec.Sqrt(dst, dst)
	copy(a.blurred, dst)
}

// Adjoint implements Operator.
func (a *Amplitude) Adjoint(dst, y []float32) {
	vec.Div(y, y, a.blurred)
	a.blur.Adjoint(dst, y)
	vec.Mul(dst, dst, a.u)
}

// Bound implements Operator.
func (a *Amplitude) Bound() float32 { return max(a.blur.Bound(), 1) }

// Nonlinear implements Nonlinear.
func (*Amplitude) Nonlinear() bool { return true }
