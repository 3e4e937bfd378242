package linop

import "image"

// Local is an operator on one plane that can be applied to a rectangle of it. A patch holds that area's pixels, row by row.
// The area may reach beyond the plane: a patch must be zero there, and AdjointOn may put anything there.
type Local interface {
	Operator
	// AddFrom adds to y what Forward makes of the patch.
	AddFrom(y, patch []float32, area image.Rectangle)
	// AdjointOn sets the patch to its part of Adjoint. It keeps y.
	AdjointOn(patch, y []float32, area image.Rectangle)
}

// Bounds returns the rectangle of one plane.
func (s Shape) Bounds() image.Rectangle { return image.Rect(0, 0, s.Cols, s.Rows) }
