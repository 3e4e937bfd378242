package fft

import "slices"

// maxRadix is the largest prime that gets a pass. The cost of one grows with its radix,
// and near here it meets that of Bluestein's algorithm.
const maxRadix = 61

// A line is an unscaled one-dimensional transform of one length and direction.
type line interface {
	// transform replaces the strip x by its transform, and overwrites the first workLen elements of work.
	transform(x, work []element)
	workLen() int
}

func newLines(n int) (forward, inverse line) {
	if slices.ContainsFunc(radices(n), func(r int) bool { return r > maxRadix }) {
		return newBluestein(n)
	}
	return newStockham(n)
}

// radices factors n into passes. The largest odd prime comes last, where all twiddles are 1.
func radices(n int) []int {
	var factors []int
	take := func(r int) { factors, n = append(factors, r), n/r }
	for n%8 == 0 && n%32 != 16 { // 4·4 is faster than 8·2
		take(8)
	}
	for n%4 == 0 {
		take(4)
	}
	for prime := 2; prime*prime <= n; prime++ {
		for n%prime == 0 {
			take(prime)
		}
	}
	if n > 1 {
		take(n)
	}
	return factors
}
