// Package vec holds the element-wise kernels that the engine is built from, and the pool that spreads work over cores.
//
// A kernel writes len(dst) elements. Its destination may be one of its sources, but must not overlap one otherwise.
//
// Each kernel is AVX2 or NEON assembly with a twin in Go, and the two may round differently. Both keep subnormal numbers.
// Intel's processors multiply those slowly, but to switch them off for a call would add half to a chunk's time.
package vec

import "math"

//go:generate go run resolvent/internal/kernelgen -out kernels_amd64.s

// Assembly says whether the kernels here, in fft and in dct run as assembly. Only tests change it.
var Assembly bool

// Affine sets dst = a·x + b.
func Affine(dst []float32, a float32, x []float32, b float32) {
	x = x[:len(dst)]
	if Assembly {
		affineSIMD(dst, a, x, b)
		return
	}
	for i := range dst {
		dst[i] = a*x[i] + b
	}
}

// Combine sets dst = a·x + b·y.
func Combine(dst []float32, a float32, x []float32, b float32, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	if Assembly {
		combineSIMD(dst, a, x, b, y)
		return
	}
	for i := range dst {
		dst[i] = float32(a*x[i]) + float32(b*y[i]) // rounded apart, so that equal products cancel
	}
}

// Accumulate adds a·x + b·y to dst.
func Accumulate(dst []float32, a float32, x []float32, b float32, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	if Assembly {
		accumulateSIMD(dst, a, x, b, y)
		return
	}
	for i := range dst {
		dst[i] += float32(a*x[i]) + float32(b*y[i])
	}
}

// Mul sets dst = x·y.
func Mul(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	if Assembly {
		mulSIMD(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

// MulAdd sets dst = x·y + a·z.
func MulAdd(dst, x, y []float32, a float32, z []float32) {
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	if Assembly {
		mulAddSIMD(dst, x, y, a, z)
		return
	}
	for i := range dst {
		dst[i] = x[i]*y[i] + a*z[i]
	}
}

// Div sets dst = x/y.
func Div(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	if Assembly {
		divSIMD(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] = x[i] / y[i]
	}
}

// Reciprocal sets dst = 1/(a·x + b).
func Reciprocal(dst []float32, a float32, x []float32, b float32) {
	x = x[:len(dst)]
	if Assembly {
		reciprocalSIMD(dst, a, x, b)
		return
	}
	for i := range dst {
		dst[i] = 1 / (a*x[i] + b)
	}
}

// Sqrt sets dst = √x.
func Sqrt(dst, x []float32) {
	x = x[:len(dst)]
	if Assembly {
		sqrtSIMD(dst, x)
		return
	}
	for i := range dst {
		dst[i] = float32(math.Sqrt(float64(x[i])))
	}
}

// AtLeast sets dst = max(x, floor).
func AtLeast(dst, x []float32, floor float32) {
	x = x[:len(dst)]
	if Assembly {
		atLeastSIMD(dst, x, floor)
		return
	}
	for i := range dst {
		dst[i] = max(x[i], floor)
	}
}

// AtMost sets dst = min(x, ceiling).
func AtMost(dst, x []float32, ceiling float32) {
	x = x[:len(dst)]
	if Assembly {
		atMostSIMD(dst, x, ceiling)
		return
	}
	for i := range dst {
		dst[i] = min(x[i], ceiling)
	}
}

// ComplexMulAdd adds x·y to dst, or conj(x)·y if sign is -1. The destination must differ from both sources.
func ComplexMulAdd(dstRe, dstIm, xRe, xIm, yRe, yIm []float32, sign float32) {
	n := len(dstRe)
	dstIm, xRe, xIm, yRe, yIm = dstIm[:n], xRe[:n], xIm[:n], yRe[:n], yIm[:n]
	if Assembly {
		complexMulAddSIMD(dstRe, dstIm, xRe, xIm, yRe, yIm, sign)
		return
	}
	for i := range dstRe {
		re, im := xRe[i], sign*xIm[i]
		dstRe[i] += re*yRe[i] - im*yIm[i]
		dstIm[i] += re*yIm[i] + im*yRe[i]
	}
}

// AddSquared adds a·x to dst, and the square of that sum to squares. The three must not overlap.
func AddSquared(dst, squares []float32, a float32, x []float32) {
	dst, x = dst[:len(squares)], x[:len(squares)]
	if Assembly {
		addSquaredSIMD(dst, squares, a, x)
		return
	}
	for i := range dst {
		dst[i] += a * x[i]
		squares[i] += dst[i] * dst[i]
	}
}

// Reflect sets dst = x·state − dst, and then state = y·state. The first two must not overlap any other.
func Reflect(dst, state, x, y []float32) {
	state, x, y = state[:len(dst)], x[:len(dst)], y[:len(dst)]
	if Assembly {
		reflectSIMD(dst, state, x, y)
		return
	}
	for i := range dst {
		dst[i] = x[i]*state[i] - dst[i]
		state[i] *= y[i]
	}
}

// KeepLong clears each pair (x, y) whose squared length is below square. The two must not overlap.
func KeepLong(x, y []float32, square float32) {
	y = y[:len(x)]
	if Assembly {
		keepLongSIMD(x, y, square)
		return
	}
	for i := range x {
		if float32(x[i]*x[i])+float32(y[i]*y[i]) < square {
			x[i], y[i] = 0, 0
		}
	}
}

// Dot returns Σ x·y, summed in float64.
func Dot(x, y []float32) float64 {
	y = y[:len(x)]
	if Assembly {
		return dotSIMD(x, y)
	}
	var even, odd float64 // two sums, so that an addition need not wait for the last
	for i := 1; i < len(x); i += 2 {
		even += float64(x[i-1]) * float64(y[i-1])
		odd += float64(x[i]) * float64(y[i])
	}
	if last := len(x) - 1; last%2 == 0 {
		even += float64(x[last]) * float64(y[last])
	}
	return even + odd
}

// ComplexDot returns Σ conj(x)·y, summed in float32.
func ComplexDot(xRe, xIm, yRe, yIm []float32) (re, im float32) {
	xIm, yRe, yIm = xIm[:len(xRe)], yRe[:len(xRe)], yIm[:len(xRe)]
	if Assembly {
		const lanes = 8
		var sums [2 * lanes]float32
		complexDotSIMD(xRe, xIm, yRe, yIm, sums[:])
		for i := range lanes {
			re, im = re+sums[i], im+sums[lanes+i]
		}
		return re, im
	}
	for i := range xRe {
		re, im = re+(xRe[i]*yRe[i]+xIm[i]*yIm[i]), im+(xRe[i]*yIm[i]-xIm[i]*yRe[i])
	}
	return re, im
}

// Finite reports whether x holds no NaN and no infinity.
func Finite(x []float32) bool { return Dot(x, x) <= math.MaxFloat64 }

// Scale sets dst = a·x.
func Scale(dst []float32, a float32, x []float32) { Affine(dst, a, x, 0) }

// Add adds a·x to dst.
func Add(dst []float32, a float32, x []float32) { Combine(dst, 1, dst, a, x) }

// Fill sets every element to value.
func Fill(dst []float32, value float32) {
	if Assembly {
		fillSIMD(dst, value)
		return
	}
	if len(dst) == 0 {
		return
	}
	dst[0] = value
	for n := 1; n < len(dst); n *= 2 {
		copy(dst[n:], dst[:n])
	}
}

// Part returns the i-th of x's consecutive runs of n elements.
func Part(x []float32, i, n int) []float32 { return x[i*n : (i+1)*n] }
