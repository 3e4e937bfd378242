package fft

import "resolvent/recon/internal/vec"

// multiply sets dst[i] to a[i]·b[i].
func multiply(dst, a, b []element) {
	if vec.Assembly {
		multiplySIMD(dst, a[:len(dst)], b[:len(dst)])
		return
	}
	for i := range dst {
		z, x, y := &dst[i], &a[i], &b[i]
		for l := range lanes {
			z.set(l, x.at(l).mul(y.at(l)))
		}
	}
}

// multiplyConj sets dst[i] to a[i]·conj(b[i]).
func multiplyConj(dst, a, b []element) {
	if vec.Assembly {
		multiplyConjSIMD(dst, a[:len(dst)], b[:len(dst)])
		return
	}
	for i := range dst {
		z, x, y := &dst[i], &a[i], &b[i]
		for l := range lanes {
			z.set(l, x.at(l).mul(y.at(l).conj()))
		}
	}
}

func deconvolve(x, y, r, v, h, penalty []element, weight, floor, a, b float32) {
	if vec.Assembly {
		deconvolveSIMD(x, y, r, v, h, penalty, weight, floor, a, b)
		return
	}
	for i := range x {
		for l := range lanes {
			gain, data := h[i].at(l), v[i].at(l)
			power := max(weight*penalty[i].re[l]+gain.re*gain.re+gain.im*gain.im, floor)
			solution := data.mul(gain.conj()).add(r[i].at(l)).scale(1 / power)
			x[i].set(l, solution)
			y[i].set(l, data.scale(a).add(solution.mul(gain).scale(b)))
		}
	}
}

// modulate sets the first len(factors) elements of dst to those of src, each times its factor.
func modulate(dst, src []element, factors []scalar) {
	if vec.Assembly {
		modulateSIMD(dst[:len(factors)], src[:len(factors)], factors)
		return
	}
	for i, w := range factors {
		y, x := &dst[i], &src[i]
		for l := range lanes {
			y.set(l, x.at(l).mul(w))
		}
	}
}
