package heif

import (
	"bytes"
	"encoding/binary"
	"image"

	"github.com/gen2brain/avif"
)

// builtInAV1 runs libavif and libaom as WebAssembly. They give RGB, in 8 or 16 bits.
func builtInAV1(c coded) (*frame, error) {
	colours := []byte{'n', 'c', 'l', 'x', 0, byte(c.Primaries), 0, byte(c.Curve), 0, byte(c.Matrix), 0}
	if c.FullRange {
		colours[10] = 1 << 7
	}
	img, err := avif.Decode(bytes.NewReader(alone("avif", "av01", c.data, box{"av1C", c.config}, extents(c.cols, c.rows), box{"colr", colours})))
	if err != nil {
		return nil, errUndecodable
	}
	f := c.format
	if f.Matrix, f.FullRange = identity, true; f.planes() > 1 {
		f.span = spans[3]
	}
	// When decoding fails, the module reports no error and leaves the picture transparent.
	var sample func(int) uint16
	switch img := img.(type) {
	case *image.RGBA:
		if f.depth = 8; img.Opaque() {
			sample = func(i int) uint16 { return uint16(img.Pix[i]) }
		}
	case *image.RGBA64:
		if f.depth = 16; img.Opaque() {
			sample = func(i int) uint16 { return binary.BigEndian.Uint16(img.Pix[2*i:]) }
		}
	}
	if sample == nil || img.Bounds().Size() != image.Pt(c.cols, c.rows) {
		return nil, errUndecodable
	}
	m := newFrame(f)
	for plane, samples := range m.samples {
		for i := range samples {
			samples[i] = sample(4*i + (plane+1)%3)
		}
	}
	return m, nil
}
