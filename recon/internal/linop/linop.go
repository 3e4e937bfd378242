// Package linop holds the operators: measurements A, and the transforms L that priors look through.
//
// Vectors are flat stacks of real planes; a complex plane is two of them. An operator owns scratch space,
// so each solve makes its own.
package linop

// Shape is a stack of planes. Each is a picture, or a volume of Depth slices.
type Shape struct {
	Planes, Rows, Cols int
	Depth              int // 0 or 1 for a picture
}

func (s Shape) slices() int { return max(s.Depth, 1) }

// Pixels returns the length of one plane.
func (s Shape) Pixels() int { return s.slices() * s.Rows * s.Cols }

// Len returns the length of the stack.
func (s Shape) Len() int { return s.Planes * s.Pixels() }

// Operator is a map from images. It is linear, unless it is also Nonlinear.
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

// Nonlinear is an operator whose Adjoint is that of its derivative where Forward was last applied.
// Its Bound holds for the derivative anywhere.
type Nonlinear interface {
	Operator
	Nonlinear() bool
}

// Gram is an operator whose normal operator costs less than its Forward and its Adjoint.
type Gram interface {
	Operator
	// Normal returns the function that sets dst = AᵀWAx, whose arguments may be the same slice, or nil if these weights allow none.
	Normal(weights []float32) func(dst, x []float32)
}

// Planewise is an operator that maps each plane by itself, and whose Metric may be given the leading planes alone.
type Planewise interface {
	Preconditioned
	planewise()
}

// IsLinear reports whether a is linear.
func IsLinear(a Operator) bool {
	n, may := a.(Nonlinear)
	return !may || !n.Nonlinear()
}
