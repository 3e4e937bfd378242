package main

import (
	"strings"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A getter returns the argument of that name, as window.get does.
type getter func(name string) vector

// elementwise lists the kernels that set dst to a function of their parameters. Of those, a and b are numbers.
var elementwise = []struct {
	name, parameters string
	unroll           int
	value            func(v getter) vector
}{
	{"fill", "a", 4, func(v getter) vector { return v("a") }},
	{"affine", "a x b", 4, affine},
	{"combine", "a x b y", 4, combine},
	{"accumulate", "a x b y", 4, func(v getter) vector { return add(combine(v), v("dst")) }},
	{"mul", "x y", 4, func(v getter) vector { return mul(v("x"), v("y")) }},
	{"mulAdd", "x y a z", 4, func(v getter) vector { return addProduct(mul(v("a"), v("z")), v("x"), v("y")) }},
	{"div", "x y", 1, func(v getter) vector { return div(v("x"), v("y")) }},
	{"reciprocal", "a x b", 1, func(v getter) vector { return div(load(constant(1)), affine(v)) }},
	{"sqrt", "x", 1, func(v getter) vector { return sqrt(v("x")) }},
	{"atLeast", "x a", 4, func(v getter) vector { return or(larger(v("a"), v("x")), isNaN(v("a"))) }},
	{"atMost", "x a", 4, func(v getter) vector { return or(smaller(v("a"), v("x")), isNaN(v("a"))) }},
	{"exp", "x", 1, func(v getter) vector { return exp(v("x")) }},
	{"log", "x", 1, func(v getter) vector { return ln(v("x")) }},
	{"pow", "x a", 1, func(v getter) vector { return pow(v("x"), v("a")) }},
}

func affine(v getter) vector { return mulAdd(v("x"), v("a"), v("b")) }
func isNaN(x vector) vector  { return compare(x, unordered, x) }

// combine is not fused: the difference a·x − a·x must be zero, not the rounding error of one product.
func combine(v getter) vector { return add(mul(v("a"), v("x")), mul(v("b"), v("y"))) }

func vecKernels() {
	for _, k := range elementwise {
		parameters := "dst []float32"
		for name := range strings.FieldsSeq(k.parameters) {
			if name == "a" || name == "b" {
				parameters += ", " + name + " float32"
			} else {
				parameters += ", " + name + " []float32"
			}
		}
		kernel(k.name, "("+parameters+")")
		sweep(parameters, k.unroll, func(w window) { w.set("dst", k.value(w.get)) })
		finish()
	}
	complexMulAdd()
	addSquared()
	reflect()
	keepLong()
	dot()
	complexDot()
}

func keepLong() {
	const parameters = "x []float32, y []float32, square float32"
	kernel("keepLong", "("+parameters+")")
	sweep(parameters, 2, func(w window) {
		x, y := w.get("x"), w.get("y")
		short := compare(add(mul(x, x), mul(y, y)), less, w.get("square"))
		w.set("x", choose(short, x, zero()))
		w.set("y", choose(short, y, zero()))
	})
	finish()
}

func addSquared() {
	const parameters = "dst []float32, squares []float32, a float32, x []float32"
	kernel("addSquared", "("+parameters+")")
	sweep(parameters, 4, func(w window) {
		w.prefetch("dst")
		sum := addProduct(w.get("dst"), w.get("a"), w.get("x"))
		w.set("dst", sum)
		w.set("squares", addProduct(w.get("squares"), sum, sum))
	})
	finish()
}

func reflect() {
	const parameters = "dst []float32, state []float32, x []float32, y []float32"
	kernel("reflect", "("+parameters+")")
	sweep(parameters, 4, func(w window) {
		state := w.get("state")
		w.set("dst", sub(mul(state, w.get("x")), w.get("dst")))
		w.set("state", mul(state, w.get("y")))
	})
	finish()
}

func complexMulAdd() {
	const parameters = "dstRe []float32, dstIm []float32, xRe []float32, xIm []float32, yRe []float32, yIm []float32, sign float32"
	kernel("complexMulAdd", "("+parameters+")")
	sweep(parameters, 2, func(w window) {
		re, im, yRe, yIm := w.get("xRe"), mul(w.get("sign"), w.get("xIm")), w.get("yRe"), w.get("yIm")
		sumRe, sumIm := w.get("dstRe"), w.get("dstIm")
		w.set("dstRe", subProduct(addProduct(sumRe, re, yRe), im, yIm))
		w.set("dstIm", addProduct(addProduct(sumIm, re, yIm), im, yRe))
	})
	finish()
}

// dot widens before it multiplies, so no product overflows, underflows or is even rounded.
func dot() {
	const parameters = "x []float32, y []float32"
	kernel("dot", "("+parameters+") float64")
	var sums [8]vector
	for i := range sums {
		sums[i] = zero()
	}
	widen := func(w window, name string) [2]vector {
		if w.mask == nil {
			return [2]vector{apply(asm.VCVTPS2PD, w.address(name)), apply(asm.VCVTPS2PD, w.address(name).Offset(16))}
		}
		low, high := halves(w.get(name))
		return [2]vector{apply(asm.VCVTPS2PD, low), apply(asm.VCVTPS2PD, high)}
	}
	sweep(parameters, len(sums)/2, func(w window) {
		x, y := widen(w, "x"), widen(w, "y")
		for i := range x {
			asm.VFMADD231PD(x[i], y[i], sums[2*w.turn+i])
		}
	})
	for n := len(sums) / 2; n > 0; n /= 2 {
		for i := range n {
			asm.VADDPD(sums[n+i], sums[i], sums[i])
		}
	}
	low, high := halves(sums[0])
	asm.VADDPD(low, high, high)
	asm.VHADDPD(high, high, high)
	asm.VZEROUPPER()
	asm.Store(high, asm.ReturnIndex(0))
	asm.RET()
}

// complexDot leaves the sums of the lanes to Go: those of the real part, and then those of the imaginary part.
func complexDot() {
	const parameters = "xRe []float32, xIm []float32, yRe []float32, yIm []float32"
	kernel("complexDot", "("+parameters+", sums []float32)")
	var sums [2][4]vector
	for i := range 8 {
		sums[i/4][i%4] = zero()
	}
	sweep(parameters, len(sums), func(w window) {
		x, y := [2]vector{w.get("xRe"), w.get("xIm")}, [2]vector{w.get("yRe"), w.get("yIm")}
		for i, sum := range sums[w.turn] {
			addProduct(sum, x[i/2], y[i%2])
		}
	})
	product := func(i int) vector { return add(sums[0][i], sums[1][i]) }
	element{add(product(0), product(3)), sub(product(1), product(2))}.store(at(base("sums"), 0))
	finish()
}

func halves(x vector) (low, high reg.Register) {
	high = asm.XMM()
	asm.VEXTRACTF128(operand.U8(1), x, high)
	return x.(reg.Vec).AsX(), high
}
