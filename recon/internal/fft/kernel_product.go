package fft

// multiply sets dst[i] to a[i]·b[i].
func multiply(dst, a, b []element) {
	for i := range dst {
		z, x, y := &dst[i], &a[i], &b[i]
		for l := range lanes {
			z.set(l, x.at(l).mul(y.at(l)))
		}
	}
}

// multiplyConj sets dst[i] to a[i]·conj(b[i]).
func multiplyConj(dst, a, b []element) {
	for i := range dst {
		z, x, y := &dst[i], &a[i], &b[i]
		for l := range lanes {
			z.set(l, x.at(l).mul(y.at(l).conj()))
		}
	}
}

// modulate sets the first len(factors) elements of dst to those of src, each times its factor.
func modulate(dst, src []element, factors []scalar) {
	for i, w := range factors {
		y, x := &dst[i], &src[i]
		for l := range lanes {
			y.set(l, x.at(l).mul(w))
		}
	}
}
