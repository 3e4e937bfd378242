package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const mantissaBits = 23

func exp(x vector) vector {
	const high = float64(float32(math.Log2E))
	return exp2(x, load(constant(high)), load(constant(math.Log2E-high)))
}

func ln(x vector) vector {
	whole, fraction := log2(x)
	return mul(add(whole, fraction), constant(math.Ln2))
}

func pow(x, p vector) vector {
	whole, fraction := log2(x)
	return exp2(p, whole, fraction)
}

// log2 returns the logarithm as a whole number, which may be infinite or NaN, and a fraction of at most ½.
func log2(x vector) (whole, fraction vector) {
	// Read as an integer, a subnormal is 2¹⁴⁹ times its value.
	subnormal := compare(x, less, constant(0x1p-126))
	normal := choose(subnormal, x, toFloat(x))
	root := bits(math.Float32bits(math.Sqrt2 / 2))
	shifted := subInt(normal, root)
	mantissa := addInt(and(shifted, bits(1<<mantissaBits-1)), root) // from √½ to √2
	whole = sub(toFloat(apply(asm.VPSRAD, operand.U8(mantissaBits), shifted)), and(subnormal, constant(149)))

	whole = choose(compare(x, equal, constant(0)), whole, constant(math.Inf(-1)))
	whole = choose(compare(x, equal, constant(math.Inf(1))), whole, x)
	whole = or(whole, compare(x, notAtLeast, constant(0)))

	// ln m = 2·artanh s
	s := div(sub(mantissa, constant(1)), add(mantissa, constant(1)))
	return whole, mul(s, polynomial(mul(s, s), 4, func(k float64) float64 { return 2 * math.Log2E / (2*k + 1) }))
}

// exp2 returns 2 to the power x·(large + small). That product is never rounded, which would cost up to seven bits.
func exp2(x, large, small vector) vector {
	n := toInt(clamp(mul(x, add(large, small)), -126, 129))
	rest := addProduct(addProduct(sub(zero(), toFloat(n)), x, large), x, small)
	// The ends of n's range give 0 and infinity for 2ⁿ⁻¹, so no result is subnormal.
	half := apply(asm.VPSLLD, operand.U8(mantissaBits), addInt(n, bits(126)))
	return mul(half, polynomial(clamp(rest, -1, 1), 7, func(k float64) float64 { return 2 * math.Pow(math.Ln2, k) / math.Gamma(k+1) }))
}

// clamp keeps a NaN.
func clamp(x vector, low, high float64) vector {
	return smaller(load(constant(high)), larger(load(constant(low)), x))
}

func polynomial(x vector, degree int, coefficient func(k float64) float64) vector {
	sum := load(constant(coefficient(float64(degree))))
	for k := degree - 1; k >= 0; k-- {
		sum = mulAdd(sum, x, constant(coefficient(float64(k))))
	}
	return sum
}
