package heif

import "bytes"

// bits reads fields with the most significant bit first. Past the end it gives zeros and sets short, so that a parser checks once.
type bits struct {
	data  []byte
	at    int // in bits
	short bool
}

// uint reads n bits. The ceiling keeps sums of offsets from overflowing.
func (b *bits) uint(n int) (v int) {
	for ; n > 0; n-- {
		if b.at >= 8*len(b.data) {
			b.short = true
			return 0
		}
		v = min(v<<1|int(b.data[b.at/8]>>(7-b.at%8)&1), 1<<56)
		b.at++
	}
	return v
}

func (b *bits) flag() bool { return b.uint(1) == 1 }

func (b *bits) skip(n int) {
	b.at += n
	b.short = b.short || b.at > 8*len(b.data)
}

// golomb reads an exponential Golomb code.
func (b *bits) golomb() int {
	zeros := 0
	for zeros < 32 && !b.flag() {
		zeros++
	}
	return 1<<zeros - 1 + b.uint(zeros)
}

func (b *bits) skipGolombs(n int) {
	for ; n > 0 && !b.short; n-- {
		b.golomb()
	}
}

func (b *bits) rest() []byte { return b.data[min(b.at/8, len(b.data)):] }

func (b *bits) more() bool { return len(b.rest()) > 0 && !b.short }

func (b *bits) bytes(n int) []byte {
	rest := b.rest()
	if n < 0 || n > len(rest) {
		b.short = true
		return nil
	}
	b.at += 8 * n
	return rest[:n:n]
}

// text reads up to a zero byte.
func (b *bits) text() string {
	text, _, _ := bytes.Cut(b.rest(), []byte{0})
	b.at += 8 * (len(text) + 1)
	return string(text)
}
