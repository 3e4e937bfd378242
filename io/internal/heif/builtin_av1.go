package heif

import (
	"bytes"
	"encoding/binary"
	"image"
	"slices"

	"github.com/gen2brain/avif"
)

// builtInAV1 runs libavif and libaom as WebAssembly. They give RGB.
func builtInAV1(c coded) (*frame, error) {
	colours := []byte{'n', 'c', 'l', 'x', 0, byte(c.Primaries), 0, byte(c.Curve), 0, byte(c.Matrix), 0}
	if c.FullRange {
		colours[10] = 1 << 7
	}
	// For 8 bits, libavif would repeat the chroma in blocks. It takes the depth from the configuration, so that is set higher.
	const depthFlags, highDepth = 2, 0x40
	config := append(slices.Clone(c.config), make([]byte, max(4-len(c.config), 0))...)
	config[depthFlags] |= highDepth
	img, _ := avif.Decode(bytes.NewReader(singleItemFile("avif", "av01", c.data, box{"av1C", config}, extents(c.cols, c.rows), box{"colr", colours})))
	rgb, ok := img.(*image.RGBA64)
	if !ok || rgb.Rect.Size() != image.Pt(c.cols, c.rows) || !rgb.Opaque() { // a failure may only leave the picture transparent
		return nil, errUndecodable
	}
	f := c.format
	if f.depth, f.Matrix, f.FullRange = 16, identity, true; f.planes() > 1 {
		f.span = spans[3]
	}
	m := newFrame(f)
	for plane, samples := range m.samples {
		for i := range samples {
			samples[i] = binary.BigEndian.Uint16(rgb.Pix[8*i+2*((plane+1)%3):])
		}
	}
	return m, nil
}
