// Package linop holds the linear operators: measurements B, and the transforms L that regularizers look through.
//
// Vectors are flat stacks of real planes; a complex plane is two of them. An operator owns scratch space,
// so each solve makes its own.
package linop

// Shape is a stack of planes.
type Shape struct{ Planes, Rows, Cols int }

// Pixels returns the length of one plane.
func (s Shape) Pixels() int { return s.Rows * s.Cols }

// Len returns the length of the stack.
func (s Shape) Len() int { return s.Planes * s.Pixels() }

// Operator is a linear map from images.
type Operator interface {
	// Domain is the shape of an image.
	Domain() Shape
	// Len is the length of what Forward writes.
	Len() int
	Forward(dst, x []float32)
	// Adjoint may destroy y.
	Adjoint(dst, y []float32)
	// Bound is at least the largest eigenvalue of the normal operator.
	Bound() float32
}

// Measurement is an operator B that can take well-scaled steps on ‖Bx − v‖² + c‖Lx − w‖².
type Measurement interface {
	Operator
	Metric(l *Transform) Metric
}

// Metric is a positive definite Q ⪰ BᵀB + c·LᵀL that is cheap to invert; the closer, the better.
type Metric interface {
	// Descend adds d = Q⁻¹(Bᵀv + r) to x, and Bd to bx. It destroys v and r.
	Descend(x, bx, v, r []float32, c float32)
}
