package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// dctKernels writes the twins of the functions in dct/kernels.go.
func dctKernels() {
	stripKernel("analyse", "strip []column, plane []float32", analyse)
	stripKernel("synthesise", "plane []float32, strip []column", synthesise)
	patches()
}

func patches() {
	kernel("patches", "(sum, noisy, pilot []column, coverage []float32, spacing int, variance, least float32)")
	sum, noisy, pilot, coverage := base("sum"), base("noisy"), base("pilot"), base("coverage")
	spacing, gains, left := integer("spacing"), scratch(lanes*vectorBytes), length("sum")
	stride := scaled(clone(spacing), vectorBytes)
	loop := newLabel()
	asm.Label(string(loop))

	energy, variance := zero(), number("variance")
	for k, guide := range forward(columnsAt(pilot)) {
		power := addProduct(number("least"), guide, guide)
		gain := div(power, add(power, variance))
		if k == 0 { // the mean, in the first lane, is kept
			asm.VBLENDPS(operand.U8(1), constant(1), gain, gain)
		}
		addProduct(energy, gain, gain)
		asm.VMOVUPS(gain, at(gains, k*vectorBytes))
	}
	weight := div(load(constant(1)), total(energy))
	patch := forward(columnsAt(noisy))
	for k := range patch {
		patch[k] = mul(patch[k], at(gains, k*vectorBytes))
	}
	for i, column := range inverse(patch) {
		asm.VMOVUPS(mulAdd(column, weight, at(sum, i*vectorBytes)), at(sum, i*vectorBytes))
	}
	asm.VMOVUPS(add(weight, at(coverage, 0)), at(coverage, 0))

	advance(stride, sum, noisy, pilot)
	asm.LEAQ(at(coverage, 0).Idx(spacing, 4), coverage)
	asm.SUBQ(spacing, left)
	asm.CMPQ(left, operand.U8(lanes))
	asm.JGE(loop)
	finish()
}

// The selectors of VPERMILPS.
const (
	swapPairs      = 0b01_00_11_10
	swapNeighbours = 0b10_11_00_01
)

// total returns the sum of the lanes in each of them.
func total(x vector) vector {
	swapped := asm.YMM()
	asm.VPERM2F128(operand.U8(1), x, x, swapped)
	x = add(x, swapped)
	x = add(x, apply(asm.VPERMILPS, operand.U8(swapPairs), x))
	return add(x, apply(asm.VPERMILPS, operand.U8(swapNeighbours), x))
}

// stripKernel runs body on each eight columns of a strip, with the rows of a plane that lie under them.
func stripKernel(name, slices string, body func(strip reg.Register, rows []operand.Mem)) {
	kernel(name, "("+slices+", stride int)")
	strip, plane, stride := base("strip"), base("plane"), scaled(integer("stride"), 4)
	repeat(length("strip"), lanes, func() {
		body(strip, strided(plane, stride, lanes))
		advance(operand.U32(lanes*vectorBytes), strip)
		advance(operand.U32(vectorBytes), plane)
	})
	finish()
}

func analyse(strip reg.Register, rows []operand.Mem) {
	var x block
	for i, row := range rows {
		x[i] = row
	}
	y := forward(x)
	top, bottom := transposeHalves([4]vector(y[:4])), transposeHalves([4]vector(y[4:]))
	for i := range top {
		for half, selector := range []operand.U8{0x20, 0x31} {
			column := asm.YMM()
			asm.VPERM2F128(selector, bottom[i], top[i], column)
			asm.VMOVUPS(column, at(strip, (4*half+i)*vectorBytes))
		}
	}
}

func synthesise(strip reg.Register, rows []operand.Mem) {
	column := func(i int) operand.Mem { return at(strip, i*vectorBytes) }
	low, high := fourColumns(0, column), fourColumns(1, column)
	for i, row := range inverse(block(append(low[:], high[:]...))) {
		asm.VMOVUPS(add(row, rows[i]), rows[i])
	}
}

// A block is the samples or the coefficients of eight cosine transforms, one in each lane.
type block [lanes]vector

func columnsAt(strip reg.Register) (x block) {
	for i := range x {
		x[i] = at(strip, i*vectorBytes)
	}
	return x
}

// forward transforms samples in memory. It folds them in half, again and again:
// the differences give the odd frequencies, and the sums all the others.
func forward(x block) (y block) {
	for n := lanes / 2; n > 0; n /= 2 {
		diffs := make([]vector, n)
		for i := range n {
			if n == lanes/2 {
				x[i] = load(x[i])
			}
			x[i], diffs[i] = add(x[i], x[2*n-1-i]), sub(x[i], x[2*n-1-i])
		}
		for j := range n {
			y[oddFrequency(j, n)] = weightedSum(diffs, func(i int) vector { return basis(oddFrequency(j, n), i) })
		}
	}
	y[0] = mul(x[0], basis(0, 0))
	return y
}

// inverse is the transpose of forward, for coefficients in registers.
func inverse(y block) (x block) {
	x[0] = mul(y[0], basis(0, 0))
	for n := 1; n < lanes; n *= 2 {
		odd, diffs := make([]vector, n), make([]vector, n)
		for j := range n {
			odd[j] = y[oddFrequency(j, n)]
		}
		for i := range n {
			diffs[i] = weightedSum(odd, func(j int) vector { return basis(oddFrequency(j, n), i) })
		}
		for i, diff := range diffs {
			x[i], x[2*n-1-i] = add(x[i], diff), sub(x[i], diff)
		}
	}
	return x
}

// oddFrequency returns the j-th of the n frequencies that come from n differences.
func oddFrequency(j, n int) int { return (2*j + 1) * lanes / (2 * n) }

// basis returns sample i of the orthonormal cosine of frequency k.
func basis(k, i int) vector {
	return constant(math.Sqrt(float64(min(k+1, 2))/lanes) * math.Cos(math.Pi*float64(k*(2*i+1))/(2*lanes)))
}

func weightedSum(x []vector, weight func(i int) vector) vector {
	sum := mul(x[0], weight(0))
	for i := 1; i < len(x); i++ {
		sum = addProduct(sum, x[i], weight(i))
	}
	return sum
}
