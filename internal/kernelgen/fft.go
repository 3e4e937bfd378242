package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// fftKernels writes the twins of the functions in fft's kernel files, which say what each does.
func fftKernels() {
	for _, b := range butterflies {
		radixKernel(b.radix, b.butterfly)
	}
	radixOdd()
	product("multiply", "[]element", elementBytes, elementAt, element.mul)
	product("multiplyConj", "[]element", elementBytes, elementAt, element.mulConj)
	product("modulate", "[]scalar", scalarBytes, scalarAt, element.mul)
	planeCopy("gather", "strip []element, re, im []float32", func(strip, plane operand.Mem, scale vector) { asm.VMOVUPS(mul(scale, plane), strip) })
	planeCopy("scatter", "re, im []float32, strip []element", func(strip, plane operand.Mem, scale vector) { asm.VMOVUPS(mul(scale, strip), plane) })
	planeCopy("scatterAdd", "re, im []float32, strip []element", func(strip, plane operand.Mem, scale vector) {
		asm.VMOVUPS(addProduct(load(plane), scale, strip), plane)
	})
	deconvolve()
	transposeBlocks()
	mirrored("untangle", func(low, high, u, v operand.Mem) {
		a, b := elementAt(low).load(), elementAt(high).load()
		element{add(a.re, b.re), sub(a.im, b.im)}.store(u)
		element{add(a.im, b.im), sub(b.re, a.re)}.store(v)
	})
	mirrored("tangle", func(low, high, u, v operand.Mem) {
		a, b := elementAt(u).load(), elementAt(v).load()
		a.addI(b).store(low)
		element{add(a.re, b.im), sub(b.re, a.im)}.store(high)
	})
}

func product(name, factors string, size int, read func(operand.Mem) element, multiply func(a, b element) element) {
	kernel(name, "(dst, a []element, b "+factors+")")
	dst, a, b := base("dst"), base("a"), base("b")
	repeat(length("dst"), 1, func() {
		multiply(elementAt(at(a, 0)).load(), read(at(b, 0))).store(at(dst, 0))
		advance(operand.U32(elementBytes), dst, a)
		advance(operand.U32(size), b)
	})
	finish()
}

func deconvolve() {
	kernel("deconvolve", "(x, y, r, v, h, penalty []element, weight, floor, a, b float32)")
	x, y, r, v, h, penalty := base("x"), base("y"), base("r"), base("v"), base("h"), base("penalty")
	weight, floor, a, b := number("weight"), number("floor"), number("a"), number("b")
	repeat(length("x"), 1, func() {
		gain, data := elementAt(at(h, 0)).load(), elementAt(at(v, 0)).load()
		power := addProduct(addProduct(mul(weight, at(penalty, 0)), gain.re, gain.re), gain.im, gain.im)
		solution := data.mulConj(gain).add(elementAt(at(r, 0))).scale(div(load(constant(1)), larger(floor, power)))
		solution.store(at(x, 0))
		data.scale(a).addScaled(solution.mul(gain), b).store(at(y, 0))
		advance(operand.U32(elementBytes), x, y, r, v, h, penalty)
	})
	finish()
}

func planeCopy(name, slices string, move func(strip, plane operand.Mem, scale vector)) {
	kernel(name, "("+slices+", stride int, scale float32)")
	strip, re, im, stride, scale := base("strip"), base("re"), base("im"), scaled(integer("stride"), 4), number("scale")
	repeat(length("strip"), 1, func() {
		asm.PREFETCHT1(at(re, elementBytes)) // for the next band: a walk down columns defeats the prefetcher
		asm.PREFETCHT1(at(im, elementBytes))
		move(at(strip, 0), at(re, 0), scale)
		move(at(strip, vectorBytes), at(im, 0), scale)
		advance(operand.U32(elementBytes), strip)
		advance(stride, re, im)
	})
	finish()
}

func transposeBlocks() {
	kernel("transpose", "(dst, src []element, dstStride, srcStride, blocks int)")
	dst, src := base("dst"), base("src")
	dstStride, srcStride := scaled(integer("dstStride"), elementBytes), scaled(integer("srcStride"), elementBytes)
	repeat(integer("blocks"), 1, func() {
		for half := range 2 {
			var columns [2][4]vector
			for part := range columns {
				columns[part] = fourColumns(half, func(row int) operand.Mem { return at(src, row*elementBytes+part*vectorBytes) })
			}
			for i := range 4 {
				element{columns[0][i], columns[1][i]}.store(at(dst, (4*half+i)*elementBytes))
			}
		}
		advance(dstStride, dst)
		advance(srcStride, src)
	})
	finish()
}

// fourColumns loads the left or the right half of an 8×8 matrix by columns. The loads do a third of the shuffling.
func fourColumns(half int, row func(int) operand.Mem) [4]vector {
	var rows [4]vector
	for i := range rows {
		r := asm.YMM()
		asm.VBROADCASTF128(row(i).Offset(16*half), r)
		asm.VINSERTF128(operand.U8(1), row(i+4).Offset(16*half), r, r)
		rows[i] = r
	}
	return transposeHalves(rows)
}

// transposeHalves transposes the 4×4 matrix in each half of four registers.
func transposeHalves(r [4]vector) [4]vector {
	low, high := binary(asm.VUNPCKLPS), binary(asm.VUNPCKHPS)
	a, b, c, d := low(r[0], r[1]), high(r[0], r[1]), low(r[2], r[3]), high(r[2], r[3])
	low, high = binary(asm.VUNPCKLPD), binary(asm.VUNPCKHPD)
	return [4]vector{low(a, c), high(a, c), low(b, d), high(b, d)}
}

// mirrored runs body on each element of u and v, with those of z that are as far from its two ends.
func mirrored(name string, body func(low, high, u, v operand.Mem)) {
	kernel(name, "(z, u, v []element)")
	low, u, v := base("z"), base("u"), base("v")
	high := address(at(low, -elementBytes).Idx(scaled(length("z"), elementBytes), 1))
	repeat(length("u"), 1, func() {
		body(at(low, 0), at(high, 0), at(u, 0), at(v, 0))
		advance(operand.U32(elementBytes), low, u, v)
		advance(operand.I32(-elementBytes), high)
	})
	finish()
}
