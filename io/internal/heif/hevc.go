package heif

import (
	"bytes"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/reading"
)

// hevcUnits returns the NAL units of the configuration (ISO/IEC 14496-15), followed by those of the picture.
func hevcUnits(config, data []byte) (units [][]byte, err error) {
	c, d := bits{data: config}, bits{data: data}
	c.skip(21*8 + 6)
	lengthBits := 8 * (c.uint(2) + 1)
	for range c.uint(8) {
		c.skip(8) // their type
		for n := c.uint(16); n > 0 && !c.short; n-- {
			units = append(units, c.bytes(c.uint(16)))
		}
	}
	for d.more() {
		units = append(units, d.bytes(d.uint(lengthBits)))
	}
	if c.short || d.short {
		return nil, reading.ErrDamaged
	}
	return units, nil
}

// hevcHeaders reads every sequence parameter set.
func hevcHeaders(config, data []byte) (formats []format, err error) {
	const sequenceParameterSet = 33
	units, err := hevcUnits(config, data)
	for _, unit := range units {
		if len(unit) < 2 {
			return nil, reading.ErrDamaged
		}
		if unit[0]>>1 == sequenceParameterSet {
			b := &bits{data: bytes.ReplaceAll(unit[2:], []byte{0, 0, 3}, []byte{0, 0})}
			if formats = append(formats, readSPS(b)); b.short {
				return nil, reading.ErrDamaged
			}
		}
	}
	return formats, err
}

// readSPS follows ITU-T H.265, 7.3.2.2, as far as the description of the colours.
func readSPS(b *bits) (f format) {
	b.skip(4)
	subLayers := b.uint(3)
	b.skip(1)
	skipProfile(b, subLayers)
	b.golomb()
	if f.span = spans[b.golomb()&3]; f.span == spans[3] {
		b.skip(1)
	}
	if f.cols, f.rows = b.golomb(), b.golomb(); b.flag() { // the conformance window
		cols, rows := max(f.span.X, 1)*(b.golomb()+b.golomb()), max(f.span.Y, 1)*(b.golomb()+b.golomb())
		f.cols, f.rows, b.short = f.cols-cols, f.rows-rows, b.short || max(cols, rows) > mostPadding
	}
	f.depth = 8 + b.golomb()
	chromaDepth, orderBits := 8+b.golomb(), 4+b.golomb()
	b.short = b.short || f.depth > 16 || f.planes() > 1 && chromaDepth != f.depth
	b.skipGolombs(3*(1+subLayers*b.uint(1)) + 6) // buffering, then the sizes of blocks
	if b.flag() {
		skipScalingLists(b)
	}
	if b.skip(2); b.flag() { // PCM
		b.skip(8)
		b.skipGolombs(2)
		b.skip(1)
	}
	skipReferenceSets(b)
	if b.flag() { // long-term references
		b.skip(min(b.golomb(), 32) * (orderBits + 1))
	}
	f.CICP = meta.CICP{Primaries: unspecified, Curve: unspecified, Matrix: unspecified}
	if b.skip(2); b.flag() {
		readVUI(b, &f.CICP)
	}
	return f
}

func skipProfile(b *bits, subLayers int) {
	const profileBits, levelBits = 88, 8
	b.skip(profileBits + levelBits)
	if subLayers > 0 {
		present := 0
		for range subLayers {
			present += profileBits*b.uint(1) + levelBits*b.uint(1)
		}
		b.skip(2*(8-subLayers) + present)
	}
}

func skipScalingLists(b *bits) {
	if !b.flag() {
		return
	}
	for _, size := range []struct{ lists, values int }{{6, 16}, {6, 64}, {6, 65}, {2, 65}} {
		for range size.lists {
			if b.flag() {
				b.skipGolombs(size.values)
			} else {
				b.golomb()
			}
		}
	}
}

// skipReferenceSets follows 7.3.7.
func skipReferenceSets(b *bits) {
	pictures := 0
	for set := range min(b.golomb(), 64) {
		if set > 0 && b.flag() { // predicted from the set before
			b.skip(1)
			b.golomb()
			before := pictures
			pictures = 0
			for range before + 1 {
				if used := b.flag(); used || b.flag() {
					pictures++
				}
			}
			continue
		}
		pictures = min(b.golomb()+b.golomb(), 32)
		for range pictures {
			b.golomb()
			b.skip(1)
		}
	}
}

// readVUI follows E.2.1.
func readVUI(b *bits, c *meta.CICP) {
	const explicitAspect = 255
	if b.flag() && b.uint(8) == explicitAspect {
		b.skip(32)
	}
	b.skip(b.uint(1)) // overscan
	if b.flag() {
		b.skip(3)
		if c.FullRange = b.flag(); b.flag() {
			c.Primaries, c.Curve, c.Matrix = b.uint(8), b.uint(8), b.uint(8)
		}
	}
}
