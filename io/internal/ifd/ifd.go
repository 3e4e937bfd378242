// Package ifd reads image file directories, the lists of tags that TIFF files and EXIF data are made of.
package ifd

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"resolvent/io/internal/raster"
)

// Tags of TIFF 6.0 and its extensions.
const (
	SubfileType     = 254
	Width           = 256
	Height          = 257
	BitsPerSample   = 258
	Compression     = 259
	Photometric     = 262
	Make            = 271
	Model           = 272
	StripOffsets    = 273
	Orientation     = 274
	SamplesPerPixel = 277
	RowsPerStrip    = 278
	StripByteCounts = 279
	XResolution     = 282
	YResolution     = 283
	Planar          = 284
	ResolutionUnit  = 296
	Predictor       = 317
	SubIFDs         = 330
	ExtraSamples    = 338
	SampleFormat    = 339
	EXIF            = 34665
	ICCProfile      = 34675
	DNGVersion      = 50706
)

// Types of a tag's values.
const (
	Byte     = 1
	Short    = 3
	Long     = 4
	Rational = 5
)

// EntrySize is the length of a tag, its type, its count, and its value or the value's offset.
const EntrySize = 12

// Directory is one list of tags: in a TIFF file, one page.
type Directory struct {
	Order        binary.ByteOrder
	Offset, Next int64 // Next is 0 in the last one

	file    *io.SectionReader
	entries []byte
}

// First returns the directory that a TIFF header points to.
func First(file *io.SectionReader) (*Directory, error) {
	var header [8]byte
	if _, err := file.ReadAt(header[:], 0); err != nil {
		return nil, err
	}
	d := &Directory{file: file}
	switch string(header[:4]) {
	case "II*\x00":
		d.Order = binary.LittleEndian
	case "MM\x00*":
		d.Order = binary.BigEndian
	default:
		return nil, errors.New("there is no TIFF header")
	}
	d.Next = int64(d.Order.Uint32(header[4:]))
	return d.Following()
}

// Following returns the directory at d.Next.
func (d *Directory) Following() (*Directory, error) {
	count := d.read(d.Next, 2)
	if count == nil {
		return nil, raster.ErrShort
	}
	size := int(d.Order.Uint16(count)) * EntrySize
	raw := d.read(d.Next+2, int64(size)+4)
	if raw == nil {
		return nil, raster.ErrShort
	}
	return &Directory{d.Order, d.Next, int64(d.Order.Uint32(raw[size:])), d.file, raw[:size]}, nil
}

// Size returns the bytes that the directory takes in its file.
func (d *Directory) Size() int { return 2 + len(d.entries) + 4 }

// Has reports whether the tag is there.
func (d *Directory) Has(tag uint16) bool { return d.entry(tag) != nil }

// Int returns a tag's first value, or fallback if it has none.
func (d *Directory) Int(tag uint16, fallback int) int {
	if values := d.Ints(tag); len(values) > 0 {
		return values[0]
	}
	return fallback
}

// Ints returns a tag's values, or nil unless they are there and are unsigned integers.
func (d *Directory) Ints(tag uint16) []int {
	entry := d.entry(tag)
	if entry == nil {
		return nil
	}
	size := map[uint16]int{Byte: 1, Short: 2, Long: 4}[d.Order.Uint16(entry[2:])]
	length, raw := int64(size)*int64(d.Order.Uint32(entry[4:])), entry[8:]
	if length > 4 {
		raw = d.read(int64(d.Order.Uint32(raw)), length)
	} else {
		raw = raw[:length]
	}
	var values []int
	for ; len(raw) > 0; raw = raw[size:] {
		switch size {
		case 1:
			values = append(values, int(raw[0]))
		case 2:
			values = append(values, int(d.Order.Uint16(raw)))
		default:
			values = append(values, int(d.Order.Uint32(raw)))
		}
	}
	return values
}

// Metadata returns what the directory says besides the layout of its pixels.
func (d *Directory) Metadata() raster.Metadata {
	return raster.Metadata{Orientation: d.Int(Orientation, 1), Camera: d.Has(Make) || d.Has(Model), Profile: d.Has(ICCProfile)}
}

// ReadEXIF adds a block of EXIF data to m. A damaged block adds nothing, as viewers ignore it too.
func ReadEXIF(m *raster.Metadata, block []byte) {
	if d, err := First(io.NewSectionReader(bytes.NewReader(block), 0, int64(len(block)))); err == nil {
		found := d.Metadata()
		m.Orientation, m.Camera = found.Orientation, found.Camera
	}
}

func (d *Directory) entry(tag uint16) []byte {
	for rest := d.entries; len(rest) > 0; rest = rest[EntrySize:] {
		if d.Order.Uint16(rest) == tag {
			return rest[:EntrySize]
		}
	}
	return nil
}

// read returns nil unless all the bytes are there.
func (d *Directory) read(offset, length int64) []byte {
	if offset+length > d.file.Size() {
		return nil
	}
	raw := make([]byte, length)
	if n, _ := d.file.ReadAt(raw, offset); n < len(raw) {
		return nil
	}
	return raw
}
