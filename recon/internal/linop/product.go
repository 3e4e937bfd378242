package linop

import "resolvent/recon/internal/vec"

// Product is Outer ∘ Inner.
type Product struct {
	Outer, Inner Operator
	between      []float32
}

// Compose returns the operator that applies inner and then outer.
func Compose(outer, inner Operator, arena *vec.Arena) *Product {
	if inner.Len() != outer.Domain().Len() {
		panic("linop: the factors of a product do not meet")
	}
	return &Product{Outer: outer, Inner: inner, between: arena.Floats(inner.Len())}
}

// Domain implements Operator.
func (p *Product) Domain() Shape { return p.Inner.Domain() }

// Len implements Operator.
func (p *Product) Len() int { return p.Outer.Len() }

// Forward implements Operator.
func (p *Product) Forward(dst, x []float32) {
	p.Inner.Forward(p.between, x)
	p.Outer.Forward(dst, p.between)
}

// Adjoint implements Operator.
func (p *Product) Adjoint(dst, y []float32) {
	p.Outer.Adjoint(p.between, y)
	p.Inner.Adjoint(dst, p.between)
}

// Bound implements Operator.
func (p *Product) Bound() float32 { return p.Outer.Bound() * p.Inner.Bound() }

// Nonlinear implements Nonlinear.
func (p *Product) Nonlinear() bool { return !IsLinear(p.Outer) || !IsLinear(p.Inner) }
