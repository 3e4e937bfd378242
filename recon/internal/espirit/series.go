package espirit

import (
	"math"
	"math/cmplx"

	"resolvent/recon/internal/vec"
)

// series is a short two-dimensional Fourier series over the image, summed across already, to be read a row at a time.
type series []Vector // one line for each vertical frequency

// waves holds exp(2πi·f·(x − n/2)/n) for the frequencies f of a series, which are centred like k-space.
type waves []struct{ plain, turned Vector }

func newWaves(frequencies, n int) waves {
	w := make(waves, frequencies)
	for f := range w {
		w[f].plain, w[f].turned = make(Vector, 2*n), make(Vector, 2*n)
		for x := range n {
			z := wave(f-frequencies/2, x, n)
			w[f].plain[x], w[f].plain[n+x] = real(z), imag(z)
		}
		w[f].turned.turn(w[f].plain)
	}
	return w
}

func wave(frequency, x, n int) complex64 {
	return complex64(cmplx.Rect(1, 2*math.Pi*float64(frequency*(x-n/2))/float64(n)))
}

// newSeries takes coefficients in rows as long as across.
func newSeries(coefficients []complex64, across waves) series {
	s := make(series, len(coefficients)/len(across))
	for f := range s {
		s[f] = make(Vector, len(across[0].plain))
		for i, w := range across {
			z := coefficients[f*len(across)+i]
			vec.Accumulate(s[f], real(z), w.plain, imag(z), w.turned)
		}
	}
	return s
}

// row sets dst to one row of the sum.
func (s series) row(dst Vector, down waves, y int) {
	clear(dst)
	n := len(dst) / 2
	for f, line := range s {
		z := down[f].plain.At(y)
		vec.Accumulate(dst[:n], real(z), line, -imag(z), line[n:])
		vec.Accumulate(dst[n:], imag(z), line, real(z), line[n:])
	}
}
