package main

import (
	"fmt"
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// passParameters describe an fft.pass. Leg j ≥ 1 of a butterfly lies first + (j − 1)·step elements after leg 0.
const passParameters = "dst, src []element, twiddles []scalar, groups, span, first, step int"

// A butterfly reads all its legs x before it hands any output to put, since a pass may be in place.
type butterfly func(x []element, put func(k int, y element), spill reg.Register)

var butterflies = []struct {
	radix int
	butterfly
}{{2, radix2}, {3, radixSmallOdd}, {4, radix4}, {5, radixSmallOdd}, {8, radix8}}

func radix2(x []element, put func(int, element), _ reg.Register) {
	sum, diff := sumDiff(x[0].load(), x[1].load())
	put(0, sum)
	put(1, diff)
}

func radix4(x []element, put func(int, element), _ reg.Register) {
	s0, d0 := sumDiff(x[0].load(), x[2].load())
	s1, d1 := sumDiff(x[1].load(), x[3].load())
	put(0, s0.add(s1))
	put(2, s0.sub(s1))
	put(1, d0.subI(d1))
	put(3, d0.addI(d1))
}

func radix8(x []element, put func(int, element), spill reg.Register) {
	s0, d0 := sumDiff(x[0].load(), x[4].load())
	d0.store(at(spill, 0))
	s2, d2 := sumDiff(x[2].load(), x[6].load())
	d2.store(at(spill, elementBytes))
	s02, d02 := sumDiff(s0, s2)
	s1, d1 := sumDiff(x[1].load(), x[5].load())
	s3, d3 := sumDiff(x[3].load(), x[7].load())
	s13, d13 := sumDiff(s1, s3)
	put(0, s02.add(s13))
	put(4, s02.sub(s13))
	put(2, d02.subI(d13))
	put(6, d02.addI(d13))

	sum, diff := sumDiff(d1, d3)
	d0, d2 = elementAt(at(spill, 0)), elementAt(at(spill, elementBytes))
	for _, k := range []int{1, 5} {
		cos := load(constant(math.Cos(float64(k) * math.Pi / 4)))
		even, odd := d0.load().addScaled(diff, cos), d2.load().addScaled(sum, cos)
		put(k, even.subI(odd))
		put(8-k, even.addI(odd))
	}
}

// radixSmallOdd is fft.radixOdd unrolled, for radices that fit the registers.
func radixSmallOdd(x []element, put func(int, element), spill reg.Register) {
	radix := len(x)
	sums, diffs := make([]element, radix), make([]element, radix)
	first, total := elementAt(at(spill, 0)), x[0].load()
	total.store(at(spill, 0))
	for j := 1; j <= radix/2; j++ {
		sums[j], diffs[j] = sumDiff(x[j].load(), x[radix-j].load())
		total = total.add(sums[j])
	}
	put(0, total)
	for k := 1; k <= radix/2; k++ {
		angle := 2 * math.Pi * float64(k) / float64(radix)
		even, odd := first.load(), diffs[1].scale(constant(math.Sin(angle)))
		for j := 1; j <= radix/2; j++ {
			sin, cos := math.Sincos(float64(j) * angle)
			if even = even.addScaled(sums[j], load(constant(cos))); j > 1 {
				odd = odd.addScaled(diffs[j], load(constant(sin)))
			}
		}
		low, high := even.subI(odd), even.addI(odd)
		put(k, low)
		put(radix-k, high)
	}
}

// A pass holds the registers that walk through an fft.pass. Its distances are in bytes.
type pass struct{ dst, src, twiddles, span, first, step reg.Register }

func newPass() pass {
	bytes := func(name string) reg.Register { return scaled(integer(name), elementBytes) }
	return pass{base("dst"), base("src"), base("twiddles"), bytes("span"), bytes("first"), bytes("step")}
}

// group runs body on each butterfly of a group, and moves on to the next. A group has that many twiddles.
func (p pass) group(twiddles func() reg.Register, body func()) {
	repeat(clone(p.span), elementBytes, func() {
		body()
		advance(operand.U32(elementBytes), p.src, p.dst)
	})
	count := twiddles()
	asm.LEAQ(at(p.twiddles, 0).Idx(count, scalarBytes), p.twiddles)
	asm.IMULQ(p.span, count)
	advance(count, p.dst)
}

func radixKernel(radix int, b butterfly) {
	kernel(fmt.Sprint("radix", radix), "("+passParameters+")")
	p, spill := newPass(), scratch(2*elementBytes)
	twiddles := func() reg.Register {
		count := asm.GP64()
		asm.MOVQ(operand.U32(radix-1), count)
		return count
	}
	group := func(twiddled bool) {
		p.group(twiddles, func() {
			x := []element{elementAt(at(p.src, 0))}
			for _, leg := range strided(address(at(p.src, 0).Idx(p.first, 1)), p.step, radix-1) {
				x = append(x, elementAt(leg))
			}
			var outputs []operand.Mem
			b(x, func(k int, y element) {
				if outputs == nil { // only now are the legs' registers free
					outputs = strided(p.dst, p.span, radix)
				}
				if twiddled && k > 0 {
					y = y.mul(scalarAt(at(p.twiddles, (k-1)*scalarBytes)))
				}
				y.store(outputs[k])
			}, spill)
		})
	}
	group(false)
	groups := integer("groups")
	asm.DECQ(groups)
	repeat(groups, 1, func() { group(true) })
	finish()
}

// radixOdd follows its twin. Pairs has room for the sum and the difference of each pair of legs.
func radixOdd() {
	kernel("radixOdd", "("+passParameters+", roots []scalar, pairs []element)")
	p := newPass()
	eachPair := func(body func(sum, diff operand.Mem)) {
		pair := base("pairs")
		repeat(length("pairs"), 2, func() {
			body(at(pair, 0), at(pair, elementBytes))
			advance(operand.U32(2*elementBytes), pair)
		})
	}
	// ends returns the first and the last of the radix − 1 places that follow start at that stride.
	ends := func(start operand.Mem, stride reg.Register) (low, high reg.Register) {
		low, high = address(start), length("pairs")
		asm.DECQ(high)
		asm.IMULQ(stride, high)
		advance(low, high)
		return low, high
	}
	repeat(integer("groups"), 1, func() {
		p.group(func() reg.Register { return length("pairs") }, func() {
			first := elementAt(at(p.src, 0)).load()
			total := first.load()
			low, high := ends(at(p.src, 0).Idx(p.first, 1), p.step)
			eachPair(func(sum, diff operand.Mem) {
				s, d := sumDiff(elementAt(at(low, 0)).load(), elementAt(at(high, 0)).load())
				s.store(sum)
				d.store(diff)
				asm.VADDPS(s.re, total.re, total.re)
				asm.VADDPS(s.im, total.im, total.im)
				asm.ADDQ(p.step, low)
				asm.SUBQ(p.step, high)
			})
			total.store(at(p.dst, 0))

			root, k := base("roots"), asm.GP64()
			asm.XORQ(k, k)
			put := func(y element, k reg.Register) { // as output k + 1
				y = y.mul(scalarAt(at(p.twiddles, 0).Idx(k, scalarBytes)))
				asm.INCQ(k)
				offset := clone(k)
				asm.IMULQ(p.span, offset)
				y.store(at(p.dst, 0).Idx(offset, 1))
			}
			repeat(length("pairs"), 2, func() {
				even, odd := first.load(), element{zero(), zero()}
				eachPair(func(sum, diff operand.Mem) {
					w := scalarAt(at(root, 0))
					even.addScaled(elementAt(sum), w.re)
					odd.addScaled(elementAt(diff), w.im)
					advance(operand.U32(scalarBytes), root)
				})
				put(even.addI(odd), k)
				mirror := length("pairs")
				asm.SUBQ(k, mirror)
				put(even.subI(odd), mirror)
			})
		})
	})
	finish()
}
