package linop

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Term is one structure matrix: a few entries of a PSF, and how much each changes with the term's coefficient.
type Term struct {
	At    []int
	Value []float32
}

// Structured makes a blur depend on coefficients y: its PSF is A + Σ yᵢAᵢ. It changes the blur's kernel, which must not be shared.
//
// As an Operator it is the derivative at the image that Linearise was last given: y ↦ Σ yᵢAᵢx.
type Structured struct {
	// Conserve takes from each term as much of A as it adds in all, so that the PSF's sum stays 1.
	Conserve bool

	blur              *Convolution
	extend            func(dst, x []float32)
	nominal, psf      *grid.Grid
	terms             []Term
	image, a, b       []float32 // the spectra of the image's planes, and two more
	wrapped, extended []float32
}

// NewStructured takes a *Convolution or a *Reflected whose PSF is nominal.
func NewStructured(measure Operator, nominal *grid.Grid, terms []Term, arena *vec.Arena) *Structured {
	s := &Structured{nominal: nominal, psf: grid.New(1, 1, nominal.Rows, nominal.Cols), terms: terms}
	if reflected, ok := measure.(*Reflected); ok {
		s.blur, s.extend = reflected.blur, reflected.Inner.Forward
	} else {
		s.blur, s.extend = measure.(*Convolution), func(dst, x []float32) { copy(dst, x) }
	}
	n := s.blur.kernel.plan.Len()
	s.image, s.a, s.b = arena.Floats(s.blur.shape.Planes*n), arena.Floats(n), arena.Floats(n)
	s.wrapped, s.extended = arena.Floats(s.blur.shape.Pixels()), arena.Floats(s.Len())
	return s
}

// Set moves the blur to y, and returns its PSF, which the next call of any method overwrites.
func (s *Structured) Set(y []float32) *grid.Grid {
	s.combine(y)
	vec.Add(s.psf.Re, 1, s.nominal.Re)
	s.blur.kernel.set(s.psf, s.wrapped)
	return s.psf
}

// combine sets psf = Σ yᵢAᵢ.
func (s *Structured) combine(y []float32) {
	clear(s.psf.Re)
	var added float32
	for i, term := range s.terms {
		for j, at := range term.At {
			s.psf.Re[at] += y[i] * term.Value[j]
			added += y[i] * term.Value[j]
		}
	}
	if s.Conserve {
		vec.Add(s.psf.Re, -added, s.nominal.Re)
	}
}

// Linearise takes the image for Forward and Adjoint.
func (s *Structured) Linearise(x []float32) {
	s.extend(s.extended, x)
	for i := range s.blur.shape.Planes {
		s.blur.kernel.plan.Forward(vec.Part(s.image, i, len(s.a)), vec.Part(s.extended, i, len(s.wrapped)))
	}
}

// Terms is the length of y.
func (s *Structured) Terms() int { return len(s.terms) }

// Len is the length of what Forward writes.
func (s *Structured) Len() int { return s.blur.Len() }

// Forward sets dst = Σ yᵢAᵢx.
func (s *Structured) Forward(dst, y []float32) {
	k := s.blur.kernel
	s.combine(y)
	k.transform(s.a, s.psf, s.wrapped)
	for i := range s.blur.shape.Planes {
		fft.Mul(s.b, s.a, vec.Part(s.image, i, len(s.a)))
		k.plan.Inverse(vec.Part(dst, i, len(s.wrapped)), s.b)
	}
}

// Adjoint sets each dstᵢ = ⟨Aᵢx, r⟩.
func (s *Structured) Adjoint(dst, r []float32) {
	k := s.blur.kernel
	clear(s.a)
	for i := range s.blur.shape.Planes {
		k.plan.Forward(s.b, vec.Part(r, i, len(s.wrapped)))
		fft.MulConj(s.b, s.b, vec.Part(s.image, i, len(s.a)))
		vec.Add(s.a, k.unitary(), s.b)
	}
	k.plan.Inverse(s.wrapped, s.a)
	for i := range s.psf.Re {
		s.psf.Re[i] = s.wrapped[k.place(s.psf, i)]
	}
	var common float32
	if s.Conserve {
		common = float32(vec.Dot(s.psf.Re, s.nominal.Re))
	}
	for i, term := range s.terms {
		dst[i] = 0
		for j, at := range term.At {
			dst[i] += term.Value[j] * (s.psf.Re[at] - common)
		}
	}
}
