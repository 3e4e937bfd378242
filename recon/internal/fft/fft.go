// Package fft is the discrete Fourier transform of float32 planes and volumes of any size.
//
// Both directions are unitary, and the forward one is
//
//	X[ky,kx] = Σ x[y,x]·exp(-2πi(ky·y/rows + kx·x/cols)) / √(rows·cols).
//
// The layout of a spectrum is private: build filters with Each, and otherwise work element by element.
// The slots that Each does not visit are padding, which Forward sets to zero and Inverse ignores.
// Plans are immutable and safe for concurrent use. A transform allocates nothing in the steady state
// and gives the same bytes for any number of threads.
//
// Inside, eight one-dimensional transforms always run side by side on a strip of elements, so no
// butterfly needs a shuffle. Columns are transformed first and then transposed into the spectrum,
// which keeps eight values of ky to a strip: the rows need no second transposition.
// The functions in the kernel files are the only inner loops. Each has a twin in AVX2 and NEON assembly.
package fft

//go:generate go run resolvent/internal/kernelgen -out kernels_amd64.s

// Good returns the smallest size of at least n that transforms fast:
// a multiple of 8, or of 16 where that costs little, with no prime factor above 5.
func Good(n int) int {
	size := smoothMultiple(n, lanes)
	if whole := smoothMultiple(size, band); whole-size <= size/32 {
		return whole
	}
	return size
}

// GoodDepth is Good for the slices of a volume, which need be no multiple of 8.
func GoodDepth(n int) int { return smoothMultiple(n, 1) }

// smoothMultiple returns the least unit·2ᵃ3ᵇ5ᶜ that is at least n.
func smoothMultiple(n, unit int) int {
	for k := max(ceilDiv(n, unit), 1); ; k++ {
		rest := k
		for _, prime := range [...]int{2, 3, 5} {
			for rest%prime == 0 {
				rest /= prime
			}
		}
		if rest == 1 {
			return k * unit
		}
	}
}

// Mul sets dst to the complex product of the spectra a and b. It may be either of them.
func Mul(dst, a, b []float32) { multiply(operands(dst, a, b)) }

// MulConj sets dst to a·conj(b). It may be either of them.
func MulConj(dst, a, b []float32) { multiplyConj(operands(dst, a, b)) }

// Deconvolve takes a step of regularized least squares on spectra. With q = |h|² + weight·penalty, but at least floor,
// it sets x = (x + conj(h)·y)/q, or else x + conj(h)·y/q if x is divided already. Then it sets y = h·x. The penalty is real.
func Deconvolve(x, y, h, penalty []float32, weight, floor float32, divided bool) {
	xs, ys, hs := operands(x, y, h)
	if divided {
		deconvolve(xs, ys, hs, elements(penalty), weight, floor, 1, 0)
	} else {
		deconvolve(xs, ys, hs, elements(penalty), weight, floor, 0, 1)
	}
}

func operands(dst, a, b []float32) (_, _, _ []element) {
	if len(a) != len(dst) || len(b) != len(dst) || len(dst)%elementLen != 0 {
		panic("fft: operands are not spectra of one size")
	}
	return elements(dst), elements(a), elements(b)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
