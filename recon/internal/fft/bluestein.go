package fft

// bluestein transforms a length with a large prime factor. Since jk = (j² + k² - (k-j)²)/2,
// the transform is a convolution with a chirp, and that can be padded to a fast length.
type bluestein struct {
	chirp            []scalar // exp(∓πij²/n)
	filter           []scalar // the padded transform of the conjugate chirp, over its length
	forward, inverse *stockham
}

func newBluestein(n int) (forward, inverse *bluestein) {
	size := Good(2*n - 1)
	b := &bluestein{chirp: make([]scalar, n), filter: make([]scalar, size)}
	b.forward, b.inverse = newStockham(size)

	strip := make([]element, b.workLen())
	for j := range n {
		b.chirp[j] = root(int(int64(j)*int64(j)%int64(2*n)), 2*n)
		strip[j].set(0, b.chirp[j].conj())
		strip[(size-j)%size] = strip[j]
	}
	b.forward.transform(strip[:size], strip[size:])
	for k := range b.filter {
		b.filter[k] = strip[k].at(0).scale(1 / float32(size))
	}
	// The chirp is even, so conjugating it conjugates its transform.
	return b, &bluestein{conjugates(b.chirp), conjugates(b.filter), b.forward, b.inverse}
}

func (b *bluestein) workLen() int { return len(b.filter) + b.forward.workLen() }

func (b *bluestein) transform(x, work []element) {
	padded, work := work[:len(b.filter)], work[len(b.filter):]
	modulate(padded, x, b.chirp)
	clear(padded[len(b.chirp):])
	b.forward.transform(padded, work)
	modulate(padded, padded, b.filter)
	b.inverse.transform(padded, work)
	modulate(x, padded, b.chirp)
}
