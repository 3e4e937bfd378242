package tiff

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
)

const headerSize = 8

// Encode writes each frame as a page of one uncompressed strip. All pixels come first, then the directories.
func Encode(w io.Writer, p *raster.Picture) error {
	// The byte order is the one in which the rows come.
	var order binary.AppendByteOrder = binary.BigEndian
	header := []byte("MM\x00*")
	if p.Depth == raster.Float {
		order, header = binary.LittleEndian, []byte("II*\x00")
	}
	g := p.Grid
	strip := int64(g.Rows) * int64(g.Cols) * int64(p.PixelSize())
	end := headerSize + int64(g.Frames)*strip
	tail := make([]byte, end%2) // a directory starts on a word
	header = order.AppendUint32(header, uint32(end+end%2))
	for frame := range g.Frames {
		tags := describe(p, uint32(headerSize+int64(frame)*strip), uint32(strip))
		tail = append(tail, directory(order, tags, uint32(end)+uint32(len(tail)), frame == g.Frames-1)...)
	}
	if end+int64(len(tail)) > math.MaxUint32 {
		return errors.New("TIFF holds at most 4 GB: save as .npy")
	}
	if _, err := w.Write(header); err != nil {
		return err
	}
	if err := p.WriteRows(w); err != nil {
		return err
	}
	_, err := w.Write(tail)
	return err
}

type tag struct {
	id, kind uint16
	values   []uint32 // two for each Rational
}

// describe returns the tags of one page, in rising order.
func describe(p *raster.Picture, offset, length uint32) []tag {
	samples := len(p.Planes(0))
	photometric, format := uint32(blackIsZero), uint32(unsigned)
	if p.Grid.Channels == 3 {
		photometric = rgb
	}
	if p.Depth == raster.Float {
		format = floating
	}
	tags := []tag{
		{ifd.Width, ifd.Long, []uint32{uint32(p.Grid.Cols)}},
		{ifd.Height, ifd.Long, []uint32{uint32(p.Grid.Rows)}},
		{ifd.BitsPerSample, ifd.Short, slices.Repeat([]uint32{uint32(p.Depth)}, samples)},
		{ifd.Compression, ifd.Short, []uint32{uncompressed}},
		{ifd.Photometric, ifd.Short, []uint32{photometric}},
		{ifd.StripOffsets, ifd.Long, []uint32{offset}},
		{ifd.SamplesPerPixel, ifd.Short, []uint32{uint32(samples)}},
		{ifd.RowsPerStrip, ifd.Long, []uint32{uint32(p.Grid.Rows)}},
		{ifd.StripByteCounts, ifd.Long, []uint32{length}},
		{ifd.XResolution, ifd.Rational, []uint32{1, 1}},
		{ifd.YResolution, ifd.Rational, []uint32{1, 1}},
		{ifd.ResolutionUnit, ifd.Short, []uint32{1}}, // none
	}
	if p.Alpha != nil {
		tags = append(tags, tag{ifd.ExtraSamples, ifd.Short, []uint32{straight}})
	}
	return append(tags, tag{ifd.SampleFormat, ifd.Short, slices.Repeat([]uint32{format}, samples)})
}

// directory encodes tags for the file offset at, followed by the values too long for their entries.
// Unless it is the last, it points to the byte after itself.
func directory(order binary.AppendByteOrder, tags []tag, at uint32, last bool) []byte {
	entries := order.AppendUint16(nil, uint16(len(tags)))
	var long []byte
	longAt := at + uint32(2+len(tags)*ifd.EntrySize+4)
	for _, t := range tags {
		var raw []byte
		for _, v := range t.values {
			if t.kind == ifd.Short {
				raw = order.AppendUint16(raw, uint16(v))
			} else {
				raw = order.AppendUint32(raw, v)
			}
		}
		count := len(t.values)
		if t.kind == ifd.Rational {
			count /= 2
		}
		entries = order.AppendUint32(order.AppendUint16(order.AppendUint16(entries, t.id), t.kind), uint32(count))
		if len(raw) > 4 {
			entries, long = order.AppendUint32(entries, longAt+uint32(len(long))), append(long, raw...)
		} else {
			entries = append(entries, append(raw, 0, 0)[:4]...)
		}
	}
	next := longAt + uint32(len(long))
	if last {
		next = 0
	}
	return append(order.AppendUint32(entries, next), long...)
}
