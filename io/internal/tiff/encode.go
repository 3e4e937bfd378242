package tiff

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

// stripBytes is about the size of a strip, which readers load in one piece.
const stripBytes = 1 << 20

// Encode writes each frame as an uncompressed page, or each of its channels in a hyperstack.
// All pixels come first, as ImageJ expects, then the directories.
func Encode(w io.Writer, p *raster.Picture) error {
	order := cmp.Or[ifd.Order](p.Order, binary.LittleEndian) // EXIF data cannot change its order
	// A FITS source, which has a Scale, needs a no-data value only if it has gaps.
	if p.Gaps.Declared = p.Gaps.Declared && (p.Scale == 0 || p.Gaps.Found()); p.Gaps.Declared {
		n := storedAs(p)
		p.MarkGaps(float32(gapMark(p)/levels(n)), n.Kind != stored.Floating, float32(1/levels(n)))
	}
	fields := metadataFields(p)
	p, stack := toPages(p, order)
	g := p.Grid
	fields = append(slices.DeleteFunc(fields, func(f ifd.Field) bool {
		return slices.ContainsFunc(stack, func(other ifd.Field) bool { return other.Tag == f.Tag })
	}), stack...)
	rowBytes := int64(g.Cols * len(p.Planes(0)) * storedAs(p).Size)
	size := int64(g.Frames*g.Rows) * rowBytes
	header := ifd.Header(order, fields, uint32(size+size%2))
	start, tail := int64(len(header)), make([]byte, size%2)
	for frame := range g.Frames {
		fields = slices.Concat(fields, pageFields(p, order), strips(order, start+int64(frame*g.Rows)*rowBytes, g.Rows, rowBytes))
		tail = append(tail, ifd.Encode(order, fields, uint32(start+size)+uint32(len(tail)), frame == g.Frames-1)...)
		fields = nil
	}
	if start+size+int64(len(tail)) > math.MaxUint32 {
		return errors.New("TIFF holds at most 4 GB: save as .npy")
	}
	if _, err := w.Write(header); err != nil {
		return err
	}
	for raw := range p.Rows() {
		if _, err := w.Write(convert(raw, p, order)); err != nil {
			return err
		}
	}
	_, err := w.Write(tail)
	return err
}

// keepsIntegers reports whether p came from integers that a grid holds as floating point: signed ones, or those of 32 bits.
func keepsIntegers(p *raster.Picture) bool {
	n := p.Stored
	return p.Depth == stored.Float && p.Alpha == nil && p.Scale == 0 && (n.Kind == stored.Signed && n.Size <= 4 || n.Kind == stored.Unsigned && n.Size == 4)
}

// storedAs returns how Encode stores a sample, but for the byte order.
func storedAs(p *raster.Picture) stored.Number {
	switch {
	case keepsIntegers(p):
		return stored.Number{Kind: p.Stored.Kind, Size: p.Stored.Size}
	case p.Depth == stored.Float:
		return stored.Number{Kind: stored.Floating, Size: 4}
	}
	return stored.Number{Kind: stored.Unsigned, Size: p.Depth / 8}
}

// convert changes a row in place, from what Rows yields to what the file holds.
func convert(raw []byte, p *raster.Picture, order ifd.Order) []byte {
	size := storedAs(p).Size
	if keepsIntegers(p) {
		span := math.Ldexp(1, 8*size)
		low, factor := -span/2, 1.0
		if p.Stored.Kind == stored.Unsigned {
			low, factor = 0, span
		}
		count := len(raw) / 4
		for i := range count {
			v := math.Round(factor * float64(math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:]))))
			if math.IsNaN(v) {
				v = 0
			}
			for place, n := 0, int64(min(max(v, low), low+span-1)); place < size; place++ {
				raw[i*size+place] = byte(n >> (8 * place))
			}
		}
		raw = raw[:count*size]
	}
	if size > 1 && (p.Depth == 16) != (order == binary.BigEndian) {
		swap(raw, size)
	}
	return raw
}

// pageFields returns the tags that all pages share.
func pageFields(p *raster.Picture, order ifd.Order) []ifd.Field {
	samples := len(p.Planes(0))
	photometric, format := blackIsZero, uint32(unsigned)
	// Only the description of a stack says that a lookup table leaves the counts as they are.
	table := p.Stack != "" && samples == 1 && storedAs(p).Size == p.Stored.Size
	switch {
	case p.Grid.Channels == 3 && p.Axes.Channels.Meaning != grid.Channel:
		photometric = rgb
	case table && p.Palette.Inverted:
		photometric = whiteIsZero
	case table && p.Depth == 8 && len(p.Palette.Map) == 3*256:
		photometric = palette
	}
	switch storedAs(p).Kind {
	case stored.Signed:
		format = signed
	case stored.Floating:
		format = floating
	}
	fields := append(p.Resolution.Fields(order),
		ifd.Numbers(order, ifd.Width, ifd.Long, uint32(p.Grid.Cols)),
		ifd.Numbers(order, ifd.Height, ifd.Long, uint32(p.Grid.Rows)),
		ifd.Numbers(order, ifd.BitsPerSample, ifd.Short, slices.Repeat([]uint32{uint32(8 * storedAs(p).Size)}, samples)...),
		ifd.Numbers(order, ifd.Compression, ifd.Short, uncompressed),
		ifd.Numbers(order, ifd.Photometric, ifd.Short, uint32(photometric)),
		ifd.Numbers(order, ifd.SamplesPerPixel, ifd.Short, uint32(samples)),
		ifd.Numbers(order, ifd.Planar, ifd.Short, 1),
		ifd.Numbers(order, ifd.SampleFormat, ifd.Short, slices.Repeat([]uint32{format}, samples)...),
	)
	if table && p.Palette.Map != nil {
		fields = append(fields, ifd.Numbers(order, ifd.ColourMap, ifd.Short, p.Palette.Map...))
	}
	if extras := make([]uint32, samples-colourSamples[photometric]); len(extras) > 0 {
		if p.Alpha != nil {
			extras[len(extras)-1] = straight
		}
		fields = append(fields, ifd.Numbers(order, ifd.ExtraSamples, ifd.Short, extras...))
	}
	return fields
}

func strips(order ifd.Order, start int64, rows int, rowBytes int64) []ifd.Field {
	height := min(rows, max(1, int(stripBytes/rowBytes)))
	var offsets, lengths []uint32
	for top := 0; top < rows; top += height {
		offsets, lengths = append(offsets, uint32(start+int64(top)*rowBytes)), append(lengths, uint32(int64(min(height, rows-top))*rowBytes))
	}
	return []ifd.Field{
		ifd.Numbers(order, ifd.RowsPerStrip, ifd.Long, uint32(height)),
		ifd.Numbers(order, ifd.StripOffsets, ifd.Long, offsets...),
		ifd.Numbers(order, ifd.StripByteCounts, ifd.Long, lengths...),
	}
}
