package tiff

import (
	"bytes"
	"errors"
	"image"
	stdjpeg "image/jpeg"
	"io"
	"math"
	"slices"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

// block is one strip or tile.
type block struct {
	*io.SectionReader
	area   image.Rectangle // the part that is inside the picture
	planes [][]float32     // where its samples go
}

func (p page) readBlocks(src reading.Source, planes [][]float32) error {
	offsets, lengths := p.Ints(ifd.StripOffsets), p.Ints(ifd.StripByteCounts)
	if p.Has(ifd.TileOffsets) {
		offsets, lengths = p.Ints(ifd.TileOffsets), p.Ints(ifd.TileByteCounts)
	}
	across, down, samples := (p.cols-1)/p.blockCols+1, (p.rows-1)/p.blockRows+1, p.blockSamples()
	count := across * down * p.samples / samples
	if len(offsets) < count {
		return reading.ErrDamaged
	}
	return reading.Each(count, func(i int) error {
		length := src.Size - offsets[i]
		if i < len(lengths) && lengths[i] == 0 && offsets[i] == 0 && p.tiled {
			return nil // a sparse file leaves out its empty tiles
		} else if i < len(lengths) && lengths[i] > 0 {
			length = min(length, lengths[i])
		}
		if length <= 0 || offsets[i] == 0 {
			return reading.ErrDamaged
		}
		x, y := i%across*p.blockCols, i/across%down*p.blockRows
		b := block{
			io.NewSectionReader(src, offsets[i], length),
			image.Rect(x, y, min(x+p.blockCols, p.cols), min(y+p.blockRows, p.rows)), planes[i/(across*down):][:samples],
		}
		if p.compression == jpeg {
			return p.readJPEG(b)
		}
		return p.readRows(b)
	})
}

func (p page) readRows(b block) error {
	r, err := p.decompress(b)
	if err != nil {
		return reading.Damaged(err)
	}
	n, samples := p.number(), len(b.planes)
	raw := make([]byte, (p.blockCols*samples*p.bits+7)/8)
	var spare []byte
	if p.predictor == floatDifferences {
		n.BigEndian, spare = true, make([]byte, len(raw))
	}
	whole := p.bits%8 == 0 && n.Valid()
	for y := b.area.Min.Y; y < b.area.Max.Y; y++ {
		if _, err := io.ReadFull(r, raw); err != nil {
			return reading.Damaged(err)
		}
		switch p.predictor {
		case differences:
			accumulate(raw, samples, n.Size, p.Order)
		case floatDifferences:
			accumulate(raw, samples, 1, p.Order)
			interleave(raw, spare, n.Size)
		}
		if p.bits == 24 && !n.BigEndian {
			swap(raw, 3)
		}
		for s, plane := range b.planes {
			if plane == nil {
				continue
			}
			switch dst := plane[y*p.cols:][b.area.Min.X:b.area.Max.X]; {
			case !whole:
				for x := range dst {
					dst[x] = float32(stored.Bits(raw, x*samples+s, p.bits)) / float32(uint64(1)<<p.bits-1)
				}
			case !n.Decode(dst, raw[s*n.Size:], samples):
				return stored.ErrRange
			case n.Kind == stored.Unsigned && n.Size > 2:
				scale(dst, math.Ldexp(1, -p.bits), 0)
			}
		}
	}
	if p.compression == deflate || p.compression == oldDeflate { // only these end in a checksum
		if _, err := io.CopyN(io.Discard, r, int64(len(raw))*int64(p.blockRows)); err != nil && !errors.Is(err, io.EOF) {
			return reading.Damaged(err)
		}
	}
	return nil
}

func (p page) readJPEG(b block) error {
	const start, end = "\xff\xd8", "\xff\xd9"
	data, err := io.ReadAll(b)
	if err != nil {
		return err
	}
	head := start
	if p.photometric == rgb {
		head += "\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00" // the colours are not transformed
	}
	tables := bytes.TrimSuffix(bytes.TrimPrefix(p.Field(ifd.JPEGTables).Data, []byte(start)), []byte(end))
	data = slices.Concat([]byte(head), tables, bytes.TrimPrefix(data, []byte(start)))
	config, err := stdjpeg.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return reading.Damaged(err)
	}
	const padding = 32
	if config.Width < b.area.Dx() || config.Height < b.area.Dy() || config.Width > p.blockCols+padding || config.Height > p.blockRows+padding {
		return reading.ErrDamaged
	}
	img, err := stdjpeg.Decode(bytes.NewReader(data))
	if err != nil {
		return reading.Damaged(err)
	}
	g := raster.FromImage(img, false).Grid
	if g.Channels != len(b.planes) {
		return reading.ErrDamaged
	}
	for s, plane := range b.planes {
		for y := b.area.Min.Y; y < b.area.Max.Y && plane != nil; y++ {
			copy(plane[y*p.cols:][b.area.Min.X:b.area.Max.X], g.Plane(0, s)[(y-b.area.Min.Y)*g.Cols:])
		}
	}
	return nil
}
