package linop

import "resolvent/recon/internal/vec"

// Weighted is an operator whose results are multiplied by Factors, from 0 to 1, which repeat along them.
type Weighted struct {
	Operator
	Factors []float32
}

// Forward implements Operator.
func (w Weighted) Forward(dst, x []float32) {
	w.Operator.Forward(dst, x)
	w.Weigh(dst, dst)
}

// Adjoint implements Operator.
func (w Weighted) Adjoint(dst, y []float32) {
	w.Weigh(y, y)
	w.Operator.Adjoint(dst, y)
}

// Weigh sets dst to y times the factors.
func (w Weighted) Weigh(dst, y []float32) {
	for at := 0; at < len(y); at += len(w.Factors) {
		vec.Mul(dst[at:at+len(w.Factors)], w.Factors, y[at:])
	}
}
