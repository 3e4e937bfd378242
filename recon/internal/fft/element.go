package fft

import (
	"math"
	"unsafe"
)

const (
	lanes      = 8
	elementLen = 2 * lanes // in float32s
)

// An element holds one sample of each of eight independent signals: two AVX registers, one cache line.
// A slice of them is a strip.
type element struct{ re, im [lanes]float32 }

func (e *element) at(lane int) scalar     { return scalar{e.re[lane], e.im[lane]} }
func (e *element) set(lane int, z scalar) { e.re[lane], e.im[lane] = z.re, z.im }

// elements views a spectrum as elements, without copying.
func elements(spectrum []float32) []element {
	return unsafe.Slice((*element)(unsafe.Pointer(unsafe.SliceData(spectrum))), len(spectrum)/elementLen)
}

// A scalar is a complex number. Go would multiply complex64s in double precision, which is slower.
type scalar struct{ re, im float32 }

func (a scalar) add(b scalar) scalar    { return scalar{a.re + b.re, a.im + b.im} }
func (a scalar) sub(b scalar) scalar    { return scalar{a.re - b.re, a.im - b.im} }
func (a scalar) mul(b scalar) scalar    { return scalar{a.re*b.re - a.im*b.im, a.re*b.im + a.im*b.re} }
func (a scalar) scale(s float32) scalar { return scalar{a.re * s, a.im * s} }
func (a scalar) conj() scalar           { return scalar{a.re, -a.im} }

// addI returns a + ib.
func (a scalar) addI(b scalar) scalar { return scalar{a.re - b.im, a.im + b.re} }

// subI returns a - ib.
func (a scalar) subI(b scalar) scalar { return scalar{a.re + b.im, a.im - b.re} }

// root returns exp(-2πik/n).
func root(k, n int) scalar {
	sin, cos := math.Sincos(-2 * math.Pi * float64(k) / float64(n))
	return scalar{float32(cos), float32(sin)}
}

// roots returns root(k, n) for every k below n.
func roots(n int) []scalar {
	w := make([]scalar, n)
	for k := range w {
		if 2*k <= n {
			w[k] = root(k, n)
		} else {
			w[k] = w[n-k].conj()
		}
	}
	return w
}

func conjugates(z []scalar) []scalar {
	out := make([]scalar, len(z))
	for i := range z {
		out[i] = z[i].conj()
	}
	return out
}
