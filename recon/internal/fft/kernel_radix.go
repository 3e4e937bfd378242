package fft

import "math"

// Each function here runs one pass; the type says what that means.

func radix2(dst, src []element, p *pass) {
	leg, span := p.legs[1], p.span
	for g, w := range p.twiddles {
		for q := range span {
			x, y := src[g*span+q:], dst[2*g*span+q:]
			x0, x1, y0, y1 := &x[0], &x[leg], &y[0], &y[span]
			for l := range lanes {
				a, b := x0.at(l), x1.at(l)
				y0.set(l, a.add(b))
				y1.set(l, a.sub(b).mul(w))
			}
		}
	}
}

func radix3(dst, src []element, p *pass) {
	const sin = 0.86602540378443865 // of 2π/3
	legs, span := (*[3]int)(p.legs), p.span
	for g := range p.groups {
		w := (*[2]scalar)(p.twiddles[2*g:])
		for q := range span {
			x, y := src[g*span+q:], dst[3*g*span+q:]
			x0, x1, x2 := &x[0], &x[legs[1]], &x[legs[2]]
			y0, y1, y2 := &y[0], &y[span], &y[2*span]
			for l := range lanes {
				first := x0.at(l)
				sum, diff := sumDiff(x1.at(l), x2.at(l))
				even, odd := first.sub(sum.scale(0.5)), diff.scale(sin)
				y0.set(l, first.add(sum))
				y1.set(l, even.subI(odd).mul(w[0]))
				y2.set(l, even.addI(odd).mul(w[1]))
			}
		}
	}
}

func radix4(dst, src []element, p *pass) {
	legs, span := (*[4]int)(p.legs), p.span
	for g := range p.groups {
		w := (*[3]scalar)(p.twiddles[3*g:])
		for q := range span {
			x, y := src[g*span+q:], dst[4*g*span+q:]
			x0, x1, x2, x3 := &x[0], &x[legs[1]], &x[legs[2]], &x[legs[3]]
			y0, y1, y2, y3 := &y[0], &y[span], &y[2*span], &y[3*span]
			for l := range lanes {
				s0, d0 := sumDiff(x0.at(l), x2.at(l))
				s1, d1 := sumDiff(x1.at(l), x3.at(l))
				y0.set(l, s0.add(s1))
				y1.set(l, d0.subI(d1).mul(w[0]))
				y2.set(l, s0.sub(s1).mul(w[1]))
				y3.set(l, d0.addI(d1).mul(w[2]))
			}
		}
	}
}

func radix5(dst, src []element, p *pass) {
	const (
		cos1, sin1 = 0.30901699437494742, 0.95105651629515357  // of 2π/5
		cos2, sin2 = -0.80901699437494742, 0.58778525229247313 // of 4π/5
	)
	legs, span := (*[5]int)(p.legs), p.span
	for g := range p.groups {
		w := (*[4]scalar)(p.twiddles[4*g:])
		for q := range span {
			x, y := src[g*span+q:], dst[5*g*span+q:]
			x0, x1, x2, x3, x4 := &x[0], &x[legs[1]], &x[legs[2]], &x[legs[3]], &x[legs[4]]
			y0, y1, y2, y3, y4 := &y[0], &y[span], &y[2*span], &y[3*span], &y[4*span]
			for l := range lanes {
				first := x0.at(l)
				s1, d1 := sumDiff(x1.at(l), x4.at(l))
				s2, d2 := sumDiff(x2.at(l), x3.at(l))
				y0.set(l, first.add(s1).add(s2))

				even := first.add(s1.scale(cos1)).add(s2.scale(cos2))
				odd := d1.scale(sin1).add(d2.scale(sin2))
				y1.set(l, even.subI(odd).mul(w[0]))
				y4.set(l, even.addI(odd).mul(w[3]))

				even = first.add(s1.scale(cos2)).add(s2.scale(cos1))
				odd = d1.scale(sin2).sub(d2.scale(sin1))
				y2.set(l, even.subI(odd).mul(w[1]))
				y3.set(l, even.addI(odd).mul(w[2]))
			}
		}
	}
}

func radix8(dst, src []element, p *pass) {
	legs, span := (*[8]int)(p.legs), p.span
	for g := range p.groups {
		w := (*[7]scalar)(p.twiddles[7*g:])
		for q := range span {
			x, y := src[g*span+q:], dst[8*g*span+q:]
			x0, x1, x2, x3 := &x[0], &x[legs[1]], &x[legs[2]], &x[legs[3]]
			x4, x5, x6, x7 := &x[legs[4]], &x[legs[5]], &x[legs[6]], &x[legs[7]]
			y0, y1, y2, y3 := &y[0], &y[span], &y[2*span], &y[3*span]
			y4, y5, y6, y7 := &y[4*span], &y[5*span], &y[6*span], &y[7*span]
			for l := range lanes {
				s0, d0 := sumDiff(x0.at(l), x4.at(l))
				s1, d1 := sumDiff(x1.at(l), x5.at(l))
				s2, d2 := sumDiff(x2.at(l), x6.at(l))
				s3, d3 := sumDiff(x3.at(l), x7.at(l))

				// The sums give the even outputs.
				s02, d02 := sumDiff(s0, s2)
				s13, d13 := sumDiff(s1, s3)
				y0.set(l, s02.add(s13))
				y2.set(l, d02.subI(d13).mul(w[1]))
				y4.set(l, s02.sub(s13).mul(w[3]))
				y6.set(l, d02.addI(d13).mul(w[5]))

				// The differences give the odd ones.
				sum, diff := sumDiff(d1, d3)
				even1, even3 := sumDiff(d0, diff.scale(math.Sqrt2/2))
				odd1, odd3 := sumDiff(sum.scale(math.Sqrt2/2), d2)
				y1.set(l, even1.subI(odd1).mul(w[0]))
				y3.set(l, even3.subI(odd3).mul(w[2]))
				y5.set(l, even3.addI(odd3).mul(w[4]))
				y7.set(l, even1.addI(odd1).mul(w[6]))
			}
		}
	}
}

// radixOdd serves any odd radix up to maxRadix. Legs j and -j meet the same cosine and opposite sines,
// as do outputs k and -k, which saves three multiplications in four.
func radixOdd(dst, src []element, p *pass, pairs []element) {
	radix, half, span := p.radix, p.radix/2, p.span
	for g := range p.groups {
		w := p.twiddles[(radix-1)*g:]
		for q := range span {
			x, y := src[g*span+q:], dst[radix*g*span+q:]
			first, total := x[0], x[0]
			for j := 1; j <= half; j++ {
				a, b, sum, diff := &x[p.legs[j]], &x[p.legs[radix-j]], &pairs[2*j-2], &pairs[2*j-1]
				for l := range lanes {
					s, d := sumDiff(a.at(l), b.at(l))
					sum.set(l, s)
					diff.set(l, d)
					total.set(l, total.at(l).add(s))
				}
			}
			y[0] = total
			for k := 1; k <= half; k++ {
				even, odd := first, element{}
				for j, root := range p.roots[(k-1)*half:][:half] {
					cos, sin, sum, diff := root.re, -root.im, &pairs[2*j], &pairs[2*j+1]
					for l := range lanes {
						even.set(l, even.at(l).add(sum.at(l).scale(cos)))
						odd.set(l, odd.at(l).add(diff.at(l).scale(sin)))
					}
				}
				low, high, wLow, wHigh := &y[k*span], &y[(radix-k)*span], w[k-1], w[radix-k-1]
				for l := range lanes {
					low.set(l, even.at(l).subI(odd.at(l)).mul(wLow))
					high.set(l, even.at(l).addI(odd.at(l)).mul(wHigh))
				}
			}
		}
	}
}

func sumDiff(a, b scalar) (sum, diff scalar) { return a.add(b), a.sub(b) }
