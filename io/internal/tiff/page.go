package tiff

import (
	"encoding/binary"
	"fmt"
	"slices"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

// Values of tags.
const (
	whiteIsZero = 0 // Photometric
	blackIsZero = 1
	rgb         = 2
	palette     = 3
	cmyk        = 5
	yCbCr       = 6
	mosaic      = 32803
	linearRaw   = 34892

	unspecified   = 0 // ExtraSamples
	premultiplied = 1
	straight      = 2

	unsigned = 1 // SampleFormat
	signed   = 2
	floating = 3
	untyped  = 4

	differences      = 2 // Predictor
	floatDifferences = 3
)

// colourSamples is how many samples of a pixel give its colour, by Photometric.
var colourSamples = map[int]int{whiteIsZero: 1, blackIsZero: 1, rgb: 3, palette: 1, cmyk: 4, yCbCr: 3}

type page struct {
	*ifd.Directory
	layout
	index                  int // among all directories of the file
	compression, predictor int
	planar, tiled          bool
	// A block is a tile, or a strip.
	blockRows, blockCols int
}

// layout is what the pages of a stack have in common.
type layout struct {
	rows, cols, samples, bits int
	photometric, format       int
	extra, alphaSample        int // the kind of alpha, and its place in a pixel
}

func newPage(d *ifd.Directory) page {
	p := page{Directory: d, compression: d.Int(ifd.Compression, uncompressed), predictor: d.Int(ifd.Predictor, 1), tiled: d.Has(ifd.TileWidth)}
	p.rows, p.cols, p.samples, p.bits = d.Int(ifd.Height, 0), d.Int(ifd.Width, 0), d.Int(ifd.SamplesPerPixel, 1), d.Int(ifd.BitsPerSample, 1)
	p.planar = p.samples > 1 && d.Int(ifd.Planar, 1) == 2
	if p.photometric = blackIsZero; p.samples >= 3 {
		p.photometric = rgb
	}
	p.photometric = d.Int(ifd.Photometric, p.photometric)
	if p.format = d.Int(ifd.SampleFormat, unsigned); p.format == untyped {
		p.format = unsigned
	}
	extras := d.Ints(ifd.ExtraSamples)
	if extras == nil && p.photometric == rgb && p.samples == 4 {
		extras = []int64{straight} // as OpenCV writes it
	}
	if i := slices.IndexFunc(extras, func(kind int64) bool { return kind == premultiplied || kind == straight }); i >= 0 {
		if at := p.samples - len(extras) + i; at >= colourSamples[p.photometric] {
			p.extra, p.alphaSample = int(extras[i]), at
		}
	}
	if p.blockRows, p.blockCols = d.Int(ifd.TileHeight, 0), d.Int(ifd.TileWidth, 0); !p.tiled {
		if p.blockRows, p.blockCols = min(d.Int(ifd.RowsPerStrip, 0), p.rows), p.cols; p.blockRows == 0 {
			p.blockRows = p.rows
		}
	}
	if !schemes[p.compression].predicts {
		p.predictor = 1
	}
	return p
}

// check refuses what decode would misread.
func (p page) check() error {
	unsupported := func(format string, args ...any) error {
		return fmt.Errorf("TIFF with "+format+" is not supported: save it as grey or RGB, plain or with LZW or Deflate", args...)
	}
	colours, scheme := colourSamples[p.photometric], schemes[p.compression]
	packed := p.format == unsigned && p.bits >= 1 && p.bits <= 32 && p.predictor == 1
	switch {
	case p.photometric == mosaic || p.photometric == linearRaw:
		return errRaw
	case scheme.title == "":
		return unsupported("compression number %d", p.compression)
	case scheme.bestRatio == 0:
		return unsupported("%s compression", scheme.title)
	case p.photometric >= 8 && p.photometric <= 10:
		return unsupported("Lab colour")
	case colours == 0 || p.photometric == cmyk && p.Int(ifd.InkSet, 1) != 1:
		return unsupported("colour model number %d", p.photometric)
	case p.samples < colours:
		return reading.ErrDamaged
	case !packed && (p.bits%8 != 0 || !p.number().Valid()) || len(slices.Compact(p.Ints(ifd.BitsPerSample))) > 1:
		return unsupported("samples of format %d and %d bits", p.format, p.bits)
	case p.predictor < 1 || p.predictor > floatDifferences:
		return unsupported("predictor number %d", p.predictor)
	case p.photometric == palette && (p.format != unsigned || p.bits > 16 || len(p.Ints(ifd.ColourMap)) != 3<<p.bits):
		return fmt.Errorf("%w: its palette does not match its pixels", reading.ErrDamaged)
	case p.format == signed && (p.photometric == cmyk || p.photometric == yCbCr):
		return unsupported("signed CMYK or YCbCr")
	case p.compression == jpeg && (p.bits != 8 || p.format != unsigned || p.photometric == cmyk || p.blockSamples() != 1 && p.samples != 3):
		return unsupported("JPEG compression of other than 8-bit grey or colour")
	case p.photometric == yCbCr && !p.jpegMakesRGB() && !slices.Equal(p.Ints(ifd.YCbCrSubsampling), []int64{1, 1}):
		return unsupported("subsampled YCbCr")
	case (p.compression == group3 || p.compression == group4) && (p.bits*p.samples != 1 || p.Int(ifd.T4Options, 0) != 0):
		return unsupported("this kind of fax compression")
	}
	return reading.CheckSize(p.blockRows, p.blockCols, p.samples)
}

// leastBytes returns the size of the page at the best that its compression can do.
func (p page) leastBytes() float64 {
	return float64(p.rows) * float64(max(p.cols, p.blockCols)) * float64(p.samples*p.bits) / 8 / schemes[p.compression].bestRatio
}

func (p page) jpegMakesRGB() bool { return p.compression == jpeg && !p.planar }

func (p page) blockSamples() int {
	if p.planar {
		return 1
	}
	return p.samples
}

func (p page) number() stored.Number {
	kind := map[int]stored.Kind{unsigned: stored.Unsigned, signed: stored.Signed, floating: stored.Floating}[p.format]
	return stored.Number{Kind: kind, Size: p.bits / 8, BigEndian: p.Order == binary.BigEndian}
}

func (p page) depth() int {
	switch {
	case p.photometric == palette:
		_, depth := p.palette()
		return depth
	case p.format != unsigned || p.bits > 16:
		return stored.Float
	}
	return (p.bits + 7) / 8 * 8
}

func (l layout) hasAlpha() bool { return l.extra != unspecified }

// channels counts the further samples of a grey picture too, since that is how microscopes store their channels.
func (l layout) channels() int {
	switch {
	case l.photometric > blackIsZero:
		return 3
	case l.hasAlpha():
		return l.samples - 1
	}
	return l.samples
}
