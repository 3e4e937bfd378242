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

// Deconvolve solves regularized least squares on spectra, whose penalty is real. It sets
//
//	x = (r + conj(h)·v) / max(|h|² + weight·penalty, floor)
//
// and then y = a·v + b·h·x. Either may be the other, r or v.
func Deconvolve(x, y, r, v, h, penalty []float32, weight, floor, a, b float32) {
	xs, rs, hs := operands(x, r, h)
	ys, vs, ps := operands(y[:len(x)], v, penalty)
	deconvolve(xs, ys, rs, vs, hs, ps, weight, floor, a, b)
}

func operands(dst, a, b []float32) (_, _, _ []element) {
	if len(a) != len(dst) || len(b) != len(dst) || len(dst)%elementLen != 0 {
		panic("fft: operands are not spectra of one size")
	}
	return elements(dst), elements(a), elements(b)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
