package vec

import "math"

// Exp sets dst = eˣ, with a relative error below 1e-6. No result is subnormal: below 1.6e-38 it is zero.
func Exp(dst, x []float32) {
	x = x[:len(dst)]
	if Assembly {
		expSIMD(dst, x)
		return
	}
	for i := range dst {
		dst[i] = exp2(math.Log2E * float64(x[i]))
	}
}

// Log sets dst = ln x, with a relative error below 1e-6.
func Log(dst, x []float32) {
	x = x[:len(dst)]
	if Assembly {
		logSIMD(dst, x)
		return
	}
	for i := range dst {
		dst[i] = float32(math.Ln2 * log2(x[i]))
	}
}

// Pow sets dst = xᵖ for x ≥ 0 and a finite p. The relative error is below 1e-6 while |p| ≤ 8, and then grows with p.
// As in Exp, no result is subnormal. A negative x gives NaN, but anything to the power 0 is 1.
func Pow(dst, x []float32, p float32) {
	x = x[:len(dst)]
	switch {
	case p == 0:
		Fill(dst, 1)
	case Assembly:
		powSIMD(dst, x, p)
	default:
		for i := range dst {
			dst[i] = exp2(float64(p) * log2(x[i]))
		}
	}
}

const mantissaBits = 52 // of a float64

// log2 and exp2 are quicker than package math because they stop at single precision.
func log2(x float32) float64 {
	if !(x > 0 && x <= math.MaxFloat32) {
		return math.Log(float64(x))
	}
	root := math.Float64bits(math.Sqrt2 / 2)
	shifted := math.Float64bits(float64(x)) - root
	m := math.Float64frombits(shifted&(1<<mantissaBits-1) + root) // from √½ to √2
	s := (m - 1) / (m + 1)                                        // ln m = 2·artanh s
	q := s * s
	return float64(int64(shifted)>>mantissaBits) + 2*math.Log2E*s*(1+q*(1.0/3)+q*q*(1.0/5+q*(1.0/7)+q*q*(1.0/9)))
}

func exp2(x float64) float32 {
	if x <= -125.5 {
		return 0
	}
	if !(x < 128) {
		return float32(x + math.Inf(1)) // a NaN stays one
	}
	const bias = 1023
	exponent := int64(x + (bias + 0.5))
	r := (x - float64(exponent-bias)) * math.Ln2
	q := r * r
	series := 1 + r + q*(1.0/2+r*(1.0/6)) + q*q*(1.0/24+r*(1.0/120)+q*(1.0/720+r*(1.0/5040)))
	return float32(series * math.Float64frombits(uint64(exponent)<<mantissaBits))
}
