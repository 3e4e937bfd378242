package meta

import (
	"bytes"
	"io"
	"slices"

	"resolvent/io/internal/ifd"
)

// EXIFMark leads EXIF data in a JPEG file, and by mistake in others.
const EXIFMark = "Exif\x00\x00"

// descriptive are the tags of a first directory that say nothing about how the pixels are stored.
var descriptive = []uint16{
	269, ifd.Description, ifd.Make, ifd.Model, 285, 305, 306, 315, 316, 33432, // names, software, date, artist, copyright
	318, 319, // white point and primaries
	18246, 18249, 40091, 40092, 40093, 40094, 40095, // the rating, title and keywords of Windows
	ifd.EXIF, ifd.GPS,
}

// parents says in which directory a tag points to another: 0 is the first.
var parents = map[uint16]uint16{ifd.EXIF: 0, ifd.GPS: 0, ifd.Interoperability: ifd.EXIF}

// ReadEXIF adds a block of EXIF data. A damaged block adds nothing, as viewers ignore it too.
func (d *Data) ReadEXIF(block []byte) {
	block = bytes.TrimPrefix(block, []byte(EXIFMark))
	if first, err := ifd.First(io.NewSectionReader(bytes.NewReader(block), 0, int64(len(block)))); err == nil {
		d.ReadTags(first)
	}
}

// ReadTags adds the EXIF data of a first directory. The thumbnail, which would show the blurred picture, stays behind.
func (d *Data) ReadTags(first *ifd.Directory) {
	budget := MaxBytes
	d.Order, d.EXIF = first.Order, copyFields(first, 0, descriptive, &budget)
	d.Orientation, d.Camera = first.Int(ifd.Orientation, 1), first.Has(ifd.Make) || first.Has(ifd.Model)
	if r := readResolution(first); r.Known() {
		d.Resolution = r
	}
}

// copyFields has a budget of bytes because a file may point any number of tags at the same ones.
func copyFields(d *ifd.Directory, directory uint16, tags []uint16, budget *int) (fields []ifd.Field) {
	const mostTags, jpegSegment = 1000, 60_000
	tags = slices.Compact(slices.Sorted(slices.Values(tags)))
	for _, tag := range tags[:min(len(tags), mostTags)] {
		if parent, points := parents[tag]; points {
			if sub, err := d.At(int64(d.Int(tag, 0))); err == nil && parent == directory {
				if inner := copyFields(sub, tag, sub.Tags(), budget); inner != nil {
					fields = append(fields, ifd.Field{Tag: tag, Fields: inner})
				}
			}
			continue
		}
		f := d.Field(tag)
		if *budget -= len(f.Data); *budget < 0 {
			break
		}
		if tag == ifd.MakerNote && directory == ifd.EXIF && len(f.Data) > 8 {
			if at := d.Offset(tag); at >= 8 && at < jpegSegment {
				f.Pinned = int(at)
			}
		}
		if len(f.Data) > 0 && f.Type <= ifd.Double {
			fields = append(fields, f)
		}
	}
	return fields
}

// EXIFBlock returns the EXIF data as PNG and JPEG hold it, or nil if there is none.
func (d *Data) EXIFBlock() []byte {
	if d.EXIF == nil {
		return nil
	}
	fields := append(slices.Clone(d.EXIF), ifd.Numbers(d.Order, ifd.Orientation, ifd.Short, 1))
	if d.Resolution.Known() {
		fields = append(fields, d.Resolution.Fields(d.Order)...)
	}
	header := ifd.Header(d.Order, fields, 0)
	return append(header, ifd.Encode(d.Order, fields, uint32(len(header)), true)...)
}

// Without returns fields without a tag, in whichever directory that is.
func Without(fields []ifd.Field, tag uint16) (kept []ifd.Field) {
	for _, f := range fields {
		if f.Fields = Without(f.Fields, tag); f.Tag != tag && (f.Fields != nil || f.Data != nil) {
			kept = append(kept, f)
		}
	}
	return kept
}
