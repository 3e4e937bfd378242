package fft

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
	roots               []scalar // of order radix, for radixOdd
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
	p := pass{radix: radix, groups: stride / span, span: span, legs: make([]int, radix), roots: make([]scalar, radix)}
	for j := range radix {
		p.legs[j], p.roots[j] = j*stride, w[j*stride]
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

func (p *pass) run(dst, src []element) {
	switch p.radix {
	case 2:
		radix2(dst, src, p)
	case 3:
		radix3(dst, src, p)
	case 4:
		radix4(dst, src, p)
	case 5:
		radix5(dst, src, p)
	case 8:
		radix8(dst, src, p)
	default:
		radixOdd(dst, src, p)
	}
}

func (s *stockham) workLen() int { return s.n }

func (s *stockham) transform(x, work []element) {
	src, dst := x[:s.n], work[:s.n]
	for i := range s.passes {
		if i == len(s.passes)-1 {
			dst = x[:s.n] // in place after an even number of passes, which saves a copy
		}
		s.passes[i].run(dst, src)
		src, dst = dst, src
	}
}
