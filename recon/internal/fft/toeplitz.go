package fft

import (
	"math"
	"math/cmplx"

	"resolvent/recon/internal/vec"
)

// Toeplitz undoes a convolution on a narrow plane that is periodic down its columns, and zero to its left and right.
// Each frequency down the columns leaves a Hermitian Toeplitz matrix T across them. By the formula of Gohberg and Semencul,
// T⁻¹ = UUᴴ − VVᴴ with triangular Toeplitz matrices U and V, whose products are convolutions again.
type Toeplitz struct {
	plan             plan
	padded           int // the length of those convolutions
	forward, inverse line
	factors          []element // for each strip, the transforms of the first columns of U and V
}

// NewToeplitz takes the kernel's origin and what lies to the right of it, as a plane of the size to be solved.
// The kernel must be symmetric about its origin, and positive definite.
func NewToeplitz(kernel []float32, rows, cols int) *Toeplitz {
	t := &Toeplitz{plan: newPlan(rows, cols, rows/2+1), padded: Good(2*cols - 1)}
	t.forward, t.inverse = newLines(t.padded)
	t.factors = make([]element, 2*t.plan.strips*t.padded)
	spectrum := make([]float32, t.plan.spectrumLen())
	t.plan.columns(spectrum, kernel, forwardRealColumns)

	column, u, work := make([]complex128, cols), make([]complex128, cols), make([]element, t.forward.workLen())
	scale := math.Sqrt(float64(cols)*float64(t.plan.scale)) / float64(t.padded) // undoes that of all the transforms
	for strip := range t.plan.strips {
		first, second := t.factor(strip, 0), t.factor(strip, 1)
		for lane := range min(lanes, t.plan.height-strip*lanes) {
			for i := range column {
				z := elements(spectrum)[strip*cols+i].at(lane)
				column[i] = complex(float64(z.re), float64(z.im))
			}
			gain := scale / math.Sqrt(levinson(u, column))
			for i, z := range u {
				entry := scalar{float32(gain * real(z)), float32(gain * imag(z))}
				first[i].set(lane, entry)
				if i > 0 {
					second[cols-i].set(lane, entry.conj())
				}
			}
		}
		t.forward.transform(first, work)
		t.forward.transform(second, work)
	}
	return t
}

func (t *Toeplitz) factor(strip, which int) []element {
	return t.factors[(2*strip+which)*t.padded:][:t.padded]
}

// levinson sets u, which starts with 1, so that Tu is zero but for its first entry, and returns that. T has the given first column.
func levinson(u, column []complex128) float64 {
	clear(u)
	u[0] = 1
	residual := real(column[0])
	for n := 1; n < len(u); n++ {
		var sum complex128
		for i := range n {
			sum += column[n-i] * u[i]
		}
		reflection := complex(-real(sum)/residual, -imag(sum)/residual)
		for i, j := 0, n; i <= j; i, j = i+1, j-1 {
			u[i], u[j] = u[i]+reflection*cmplx.Conj(u[j]), u[j]+reflection*cmplx.Conj(u[i])
		}
		residual *= 1 - real(reflection*cmplx.Conj(reflection))
	}
	return residual
}

// WorkLen returns the number of float32s that Solve needs to work in.
func (t *Toeplitz) WorkLen() int {
	return t.plan.spectrumLen() + (2*t.padded+t.forward.workLen())*elementLen
}

// Solve replaces a plane by the one that the convolution turns into it.
func (t *Toeplitz) Solve(plane, work []float32) {
	cols, n := t.plan.cols, t.padded*elementLen
	spectrum, work := work[:t.plan.spectrumLen()], work[t.plan.spectrumLen():]
	terms, room := [2][]element{elements(work[:n]), elements(work[n : 2*n])}, elements(work[2*n:])
	t.plan.columns(spectrum, plane, forwardRealColumns)
	for strip := range t.plan.strips {
		own := elements(spectrum)[strip*cols:][:cols]
		clear(terms[1][copy(terms[1], own):])
		t.forward.transform(terms[1], room)
		for which, term := range terms {
			multiplyConj(term, terms[1], t.factor(strip, which))
			t.inverse.transform(term, room)
			clear(term[cols:])
			t.forward.transform(term, room)
			multiply(term, term, t.factor(strip, which))
		}
		vec.Add(work[:n], -1, work[n:])
		t.inverse.transform(terms[0], room)
		copy(own, terms[0])
	}
	t.plan.columns(spectrum, plane, inverseRealColumns)
}
