package heif

import (
	"encoding/binary"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/reading"
)

// av1Headers reads every sequence header. Section numbers are those of the AV1 Bitstream and Decoding Process Specification.
func av1Headers(_, data []byte) (formats []format, err error) {
	const sequenceHeader = 1
	for b := (bits{data: data}); b.more(); { // 5.3
		kind, extended, sized := b.uint(5), b.uint(1), b.flag()
		b.skip(1 + 8*extended)
		length := len(b.rest())
		if sized {
			size, n := binary.Uvarint(b.rest())
			b.bytes(n)
			length = int(size)
		}
		unit := &bits{data: b.bytes(length)}
		if kind == sequenceHeader {
			formats = append(formats, readSequenceHeader(unit))
		}
		if b.short || unit.short {
			return nil, reading.ErrDamaged
		}
	}
	return formats, nil
}

// readSequenceHeader follows 5.5.1.
func readSequenceHeader(b *bits) (f format) {
	profile, _, reduced := b.uint(3), b.flag(), b.flag()
	if reduced {
		b.skip(5)
	} else {
		skipOperatingPoints(b)
	}
	colBits, rowBits := b.uint(4)+1, b.uint(4)+1
	f.cols, f.rows = b.uint(colBits)+1, b.uint(rowBits)+1
	if !reduced {
		b.skip(7 * b.uint(1)) // frame numbers
	}
	if b.skip(3); !reduced {
		b.skip(4)
		orderHints := b.uint(1)
		b.skip(2 * orderHints)
		if chosen := b.flag(); chosen || b.flag() { // tools for screen content
			b.skip(1 - b.uint(1))
		}
		b.skip(3 * orderHints)
	}
	b.skip(3)
	readColourConfig(b, profile, &f)
	return f
}

func skipOperatingPoints(b *bits) {
	delayBits := 0
	if b.flag() { // timing
		if b.skip(64); b.flag() {
			b.golomb()
		}
		if b.flag() { // a decoder model
			delayBits = b.uint(5) + 1
			b.skip(32 + 5 + 5)
		}
	}
	displayDelay := b.flag()
	for range b.uint(5) + 1 {
		if b.skip(12); b.uint(5) > 7 { // higher levels have a tier
			b.skip(1)
		}
		if delayBits > 0 && b.flag() {
			b.skip(2*delayBits + 1)
		}
		if displayDelay && b.flag() {
			b.skip(4)
		}
	}
}

// readColourConfig follows 5.5.2.
func readColourConfig(b *bits, profile int, f *format) {
	if f.depth = 8 + 2*b.uint(1); f.depth == 10 && profile == 2 {
		f.depth += 2 * b.uint(1)
	}
	grey := profile != 1 && b.flag()
	f.CICP = meta.CICP{Primaries: unspecified, Curve: unspecified, Matrix: unspecified}
	if b.flag() {
		f.Primaries, f.Curve, f.Matrix = b.uint(8), b.uint(8), b.uint(8)
	}
	sRGB := !grey && f.CICP == meta.CICP{Primaries: 1, Curve: 13, Matrix: identity}
	f.FullRange = sRGB || b.flag()
	switch {
	case grey:
	case sRGB || profile == 1:
		f.span = spans[3]
	case profile == 0:
		f.span = spans[1]
	case f.depth < 12:
		f.span = spans[2]
	default:
		f.span.X = 1 + b.uint(1)
		f.span.Y = 1 + b.uint(f.span.X-1)
	}
}
