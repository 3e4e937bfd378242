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

// deconvolve is Deconvolve. Of divided and undivided one is 1 and the other 0.
func deconvolve(x, y, h, penalty []element, weight, floor, divided, undivided float32) {
	if vec.Assembly {
		deconvolveSIMD(x, y[:len(x)], h[:len(x)], penalty[:len(x)], weight, floor, divided, undivided)
		return
	}
	for i := range x {
		for l := range lanes {
			gain, old := h[i].at(l), x[i].at(l)
			power := max(weight*penalty[i].re[l]+gain.re*gain.re+gain.im*gain.im, floor)
			sum := y[i].at(l).mul(gain.conj()).add(old.scale(undivided)).scale(1 / power).add(old.scale(divided))
			x[i].set(l, sum)
			y[i].set(l, sum.mul(gain))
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
