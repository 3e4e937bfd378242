package tiff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/image/tiff"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
)

// Values of tags.
const (
	uncompressed = 1 // Compression

	blackIsZero = 1 // Photometric
	rgb         = 2
	palette     = 3

	premultiplied = 1 // ExtraSamples
	straight      = 2

	unsigned = 1 // SampleFormat
	signed   = 2
	floating = 3
)

type page struct {
	*ifd.Directory
	layout
}

// layout is what the pages of a stack have in common.
type layout struct {
	rows, cols, samples, bits               int
	photometric, extra, format, compression int
}

func newPage(d *ifd.Directory) page {
	return page{d, layout{
		rows: d.Int(ifd.Height, 0), cols: d.Int(ifd.Width, 0), samples: d.Int(ifd.SamplesPerPixel, 1), bits: d.Int(ifd.BitsPerSample, 1),
		photometric: d.Int(ifd.Photometric, blackIsZero), extra: d.Int(ifd.ExtraSamples, 0),
		format: d.Int(ifd.SampleFormat, unsigned), compression: d.Int(ifd.Compression, uncompressed),
	}}
}

func (l layout) channels() int {
	if l.photometric == rgb || l.photometric == palette {
		return 3
	}
	return 1
}

func (l layout) hasAlpha() bool {
	return l.samples == l.channels()+1 && (l.extra == premultiplied || l.extra == straight)
}

func (l layout) leastBytesPerPixel() float64 {
	const bestRatio = 4096 // beyond what LZW and Deflate can reach
	bytes := float64(l.samples) * float64(l.bits) / 8
	if l.compression == uncompressed {
		return bytes
	}
	return bytes / bestRatio
}

func (p page) number() raster.Number {
	kind := map[int]raster.Kind{unsigned: raster.Unsigned, signed: raster.Signed, floating: raster.Floating}[p.format]
	return raster.Number{Kind: kind, Size: p.bits / 8, BigEndian: p.Order == binary.BigEndian}
}

// decode reads plain strips itself, which covers all that Encode writes, and leaves the rest to x/image.
func (p page) decode(src raster.Source) (*raster.Picture, error) {
	switch {
	case p.samples > 1 && p.Int(ifd.Planar, 1) != 1:
		return nil, errors.New("TIFF with separate colour planes is not supported: save it interleaved")
	case p.isPlain():
		return p.readStrips(src)
	case p.format != unsigned:
		return nil, errors.New("signed and floating-point TIFF is read only in uncompressed strips: save it that way, or as .npy")
	case p.Int(ifd.Predictor, 1) > 2 || p.samples != max(1, len(p.Ints(ifd.BitsPerSample))) || !p.Has(ifd.Photometric):
		return nil, errors.New("this kind of TIFF is not supported: save it uncompressed, as grey or RGB")
	}
	img, err := tiff.Decode(io.NewSectionReader(firstPage{src, p.Directory}, 0, src.Size))
	if _, ok := errors.AsType[tiff.UnsupportedError](err); ok {
		return nil, fmt.Errorf("%w: save it uncompressed, as grey or RGB", err)
	} else if err != nil {
		return nil, fmt.Errorf("%w (%w)", raster.ErrShort, err)
	}
	return raster.FromImage(img, false), nil
}

func (p page) isPlain() bool {
	return p.compression == uncompressed && p.Has(ifd.StripOffsets) && p.Int(ifd.Predictor, 1) == 1 &&
		(p.photometric == blackIsZero || p.photometric == rgb) && (p.samples == p.channels() || p.hasAlpha()) &&
		p.bits%8 == 0 && p.number().Valid() && len(slices.Compact(p.Ints(ifd.BitsPerSample))) == 1
}

func (p page) readStrips(src raster.Source) (*raster.Picture, error) {
	n, offsets, height := p.number(), p.Ints(ifd.StripOffsets), p.Int(ifd.RowsPerStrip, p.rows)
	if height < 1 || len(offsets) <= (p.rows-1)/height {
		return nil, raster.ErrShort
	}
	picture := raster.New(1, p.channels(), p.rows, p.cols, n.Depth(), p.hasAlpha())
	raw := make([]byte, p.cols*p.samples*n.Size)
	for row := range p.rows {
		if _, err := src.ReadAt(raw, int64(offsets[row/height])+int64(row%height)*int64(len(raw))); err != nil {
			return nil, err
		}
		if !picture.SetRow(0, row, raw, n, p.samples) {
			return nil, raster.ErrRange
		}
	}
	if p.hasAlpha() && p.extra == premultiplied {
		picture.Unpremultiply()
	}
	return picture, nil
}

// firstPage is a file whose header points to the given page, since x/image reads only the first.
type firstPage struct {
	file io.ReaderAt
	page *ifd.Directory
}

func (f firstPage) ReadAt(dst []byte, offset int64) (int, error) {
	n, err := f.file.ReadAt(dst, offset)
	if offset == 0 && n >= 8 {
		f.page.Order.PutUint32(dst[4:], uint32(f.page.Offset))
	}
	return n, err
}
