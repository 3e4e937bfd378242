package fft

import "resolvent/recon/internal/vec"

// stockham is the self-sorting transform, decimated in frequency: its passes alternate
// between two strips and leave the result in natural order.
type stockham struct {
	n      int
	passes []pass
}

// A pass is groups·span butterflies. Butterfly q of group g takes the forward transform of
// src[g·span + q + legs[j]] over j, and writes output k, times its twiddle, to dst[(g·radix + k)·span + q].
//
// The last pass has one group, so it writes only where it has just read and dst may be src.
type pass struct {
	radix, groups, span int
	legs                []int
	twiddles            []scalar // for outputs 1 to radix-1 of each group; those of group 0 are 1
	roots               []scalar // for radixOdd: root(j·k, radix), with j and k from 1 to radix/2
}

func newStockham(n int) (forward, inverse *stockham) {
	forward, inverse = &stockham{n: n}, &stockham{n: n}
	w, span := roots(n), 1
	for _, radix := range radices(n) {
		p := newPass(radix, span, w)
		forward.passes = append(forward.passes, p)
		inverse.passes = append(inverse.passes, p.inverse())
		span *= radix
	}
	return forward, inverse
}

// newPass plans a pass of the forward transform whose roots of unity are w.
func newPass(radix, span int, w []scalar) pass {
	stride := len(w) / radix
	p := pass{radix: radix, groups: stride / span, span: span, legs: make([]int, radix)}
	for j := range radix {
		p.legs[j] = j * stride
	}
	for k := 1; k <= radix/2; k++ {
		for j := 1; j <= radix/2; j++ {
			p.roots = append(p.roots, w[j*k%radix*stride])
		}
	}
	p.twiddles = make([]scalar, 0, p.groups*(radix-1))
	for g := range p.groups {
		for k := 1; k < radix; k++ {
			p.twiddles = append(p.twiddles, w[g*k*span])
		}
	}
	return p
}

// inverse returns p for the other direction. An inverse butterfly is a forward one
// that reads leg -j for leg j, so both directions share their kernels.
func (p pass) inverse() pass {
	legs := make([]int, p.radix)
	for j := 1; j < p.radix; j++ {
		legs[j] = p.legs[p.radix-j]
	}
	p.legs, p.twiddles = legs, conjugates(p.twiddles)
	return p
}

// kernels holds the radices that have their own. The others are odd primes.
var kernels = [maxRadix + 1]struct {
	plain    func(dst, src []element, p *pass)
	assembly func(dst, src []element, twiddles []scalar, groups, span, first, step int)
}{
	2: {radix2, radix2SIMD}, 3: {radix3, radix3SIMD}, 4: {radix4, radix4SIMD}, 5: {radix5, radix5SIMD}, 8: {radix8, radix8SIMD},
}

// run does the pass. Spare has room for radix − 1 elements.
func (p *pass) run(dst, src, spare []element) {
	n, first, step := p.radix*p.groups*p.span, p.legs[1], p.legs[min(2, p.radix-1)]-p.legs[1]
	dst, src = dst[:n], src[:n]
	switch k := &kernels[p.radix]; {
	case vec.Assembly && k.assembly != nil:
		k.assembly(dst, src, p.twiddles, p.groups, p.span, first, step)
	case vec.Assembly:
		radixOddSIMD(dst, src, p.twiddles, p.groups, p.span, first, step, p.roots, spare[:p.radix-1])
	case k.plain != nil:
		k.plain(dst, src, p)
	default:
		radixOdd(dst, src, p, spare)
	}
}

func (s *stockham) workLen() int { return s.n + maxRadix }

func (s *stockham) transform(x, work []element) {
	src, dst := x[:s.n], work[:s.n]
	for i := range s.passes {
		if i == len(s.passes)-1 {
			dst = x[:s.n] // in place after an even number of passes, which saves a copy
		}
		s.passes[i].run(dst, src, work[s.n:])
		src, dst = dst, src
	}
}
