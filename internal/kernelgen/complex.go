package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const (
	elementBytes = 2 * vectorBytes
	scalarBytes  = 8
)

// An element is eight complex numbers, as in package fft.
type element struct{ re, im vector }

func elementAt(m operand.Mem) element { return element{m, m.Offset(vectorBytes)} }

// scalarAt loads one complex number into every lane.
func scalarAt(m operand.Mem) element { return element{broadcast(m), broadcast(m.Offset(4))} }

func (a element) store(m operand.Mem) {
	asm.VMOVUPS(a.re, m)
	asm.VMOVUPS(a.im, m.Offset(vectorBytes))
}

func (a element) load() element          { return element{load(a.re), load(a.im)} }
func (a element) add(b element) element  { return element{add(a.re, b.re), add(a.im, b.im)} }
func (a element) sub(b element) element  { return element{sub(a.re, b.re), sub(a.im, b.im)} }
func (a element) addI(b element) element { return element{sub(a.re, b.im), add(a.im, b.re)} }
func (a element) subI(b element) element { return element{add(a.re, b.im), sub(a.im, b.re)} }
func (a element) scale(s vector) element { return element{mul(a.re, s), mul(a.im, s)} }

// addScaled returns a + s·b, in the registers of a.
func (a element) addScaled(b element, s vector) element {
	return element{addProduct(a.re, s, b.re), addProduct(a.im, s, b.im)}
}

func (a element) mul(b element) element {
	return element{subProduct(mul(a.re, b.re), a.im, b.im), addProduct(mul(a.im, b.re), a.re, b.im)}
}

func (a element) mulConj(b element) element {
	return element{addProduct(mul(a.re, b.re), a.im, b.im), subProduct(mul(a.im, b.re), a.re, b.im)}
}

func sumDiff(a, b element) (sum, diff element) {
	re, reDiff := add(a.re, b.re), sub(a.re, b.re)
	return element{re, add(a.im, b.im)}, element{reDiff, sub(a.im, b.im)}
}
