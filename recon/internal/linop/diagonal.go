package linop

import "resolvent/recon/internal/vec"

// Diagonal multiplies each of several planes by the same Factors, from 0 to 1.
type Diagonal struct {
	Factors []float32
	Planes  int
}

// Domain implements Operator.
func (d Diagonal) Domain() Shape { return Shape{Planes: d.Planes, Rows: 1, Cols: len(d.Factors)} }

// Len implements Operator.
func (d Diagonal) Len() int { return d.Planes * len(d.Factors) }

// Forward implements Operator. Its arguments may be the same.
func (d Diagonal) Forward(dst, x []float32) {
	for i := range d.Planes {
		vec.Mul(vec.Part(dst, i, len(d.Factors)), d.Factors, x[i*len(d.Factors):])
	}
}

// Adjoint implements Operator.
func (d Diagonal) Adjoint(dst, y []float32) { d.Forward(dst, y) }

// Bound implements Operator.
func (Diagonal) Bound() float32 { return 1 }
