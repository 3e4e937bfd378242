package linop

import (
	"math"

	"resolvent/recon/internal/vec"
)

const (
	overRoot3 = 0.5773502691896258
	overRoot2 = math.Sqrt2 / 2
	overRoot6 = overRoot3 * overRoot2
)

// Opponent is the rotation from brightness and two colour differences to red, green and blue.
var Opponent = vec.Rotation{{overRoot3, overRoot2, overRoot6}, {overRoot3, 0, -2 * overRoot6}, {overRoot3, -overRoot2, overRoot6}}

// Colour applies Opponent to each pixel of a shape with three planes.
type Colour struct{ Shape }

// Domain implements Operator.
func (c Colour) Domain() Shape { return c.Shape }

// Forward implements Operator. Its arguments may be the same.
func (Colour) Forward(dst, x []float32) { Opponent.Apply(dst, x) }

// Adjoint implements Operator. Its arguments may be the same.
func (Colour) Adjoint(dst, y []float32) { Opponent.Inverse().Apply(dst, y) }

// Bound implements Operator.
func (Colour) Bound() float32 { return 1 }
