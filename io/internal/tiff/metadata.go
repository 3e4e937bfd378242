package tiff

import (
	"math"
	"strconv"
	"strings"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

// Holds is the metadata that Encode writes.
const Holds = meta.Common | meta.IPTC | meta.TIFFTags

// layoutTags are those of GeoTIFF and GDAL, and ImageJ's labels and colour tables.
var layoutTags = []uint16{33550, 33922, 34264, 34735, 34736, 34737, 42112, imageJCounts, imageJData}

// noData is GDAL's tag for the value that marks a pixel as missing.
const noData = 42113

func (p page) readMetadata(picture *raster.Picture) {
	picture.ReadTags(p.Directory)
	// Scanners and microscopes name their make too, but only a photograph has an EXIF directory.
	picture.Camera = picture.Camera && p.Has(ifd.EXIF) && picture.Depth != stored.Float
	picture.Profile, picture.XMP, picture.IPTC = p.bytes(ifd.ICCProfile), p.bytes(ifd.XMP), p.bytes(ifd.IPTC)
	if picture.Shape = picture.Dimensions(); p.bits%8 == 0 && p.number().Valid() && p.photometric <= rgb {
		picture.Stored = p.number()
	}
	if picture.Interleaved = p.photometric <= blackIsZero && p.channels() > 1; picture.Interleaved {
		picture.Axes.Channels.Meaning = grid.Channel
	}
	if mark, err := strconv.ParseFloat(strings.Trim(string(p.bytes(noData)), " \x00"), 64); err == nil && picture.Stored.Size > 0 {
		picture.Gaps = raster.Gaps{Declared: true, Mark: mark}
		picture.ClearMarked(float32(mark / levels(picture.Stored)))
	}
	for _, tag := range layoutTags {
		if f := p.Field(tag); len(f.Data) > 0 && len(f.Data) < meta.MaxBytes && f.Type <= ifd.Double {
			picture.Layout = append(picture.Layout, f)
		}
	}
}

func (p page) bytes(tag uint16) []byte {
	if data := p.Field(tag).Data; len(data) > 0 {
		return data
	}
	return nil
}

// metadataFields returns the tags that only the first page has.
func metadataFields(p *raster.Picture) (fields []ifd.Field) {
	fields = append(fields, p.EXIF...)
	if p.Shape == p.Dimensions() {
		fields = append(fields, p.Layout...)
	} else if p.Layout != nil {
		p.Note("The labels or the map's position were left out, as the pixels are no longer arranged as they say.")
	}
	if mark := gapMark(p); p.Gaps.Declared {
		fields = append(fields, text(noData, strconv.FormatFloat(mark, 'g', -1, 64)))
	}
	for _, f := range []ifd.Field{
		{Tag: ifd.ICCProfile, Type: ifd.Undefined, Data: p.Profile},
		{Tag: ifd.XMP, Type: ifd.Byte, Data: p.XMP},
		{Tag: ifd.IPTC, Type: ifd.Undefined, Data: p.IPTC},
	} {
		if len(f.Data) > 0 {
			fields = append(fields, f)
		}
	}
	return fields
}

func text(tag uint16, value string) ifd.Field {
	return ifd.Field{Tag: tag, Type: ifd.ASCII, Data: append([]byte(value), 0)}
}

// levels returns the stored number that a grid holds as 1.
func levels(n stored.Number) float64 {
	switch {
	case n.Kind != stored.Unsigned:
		return 1
	case n.Size > 2:
		return math.Ldexp(1, 8*n.Size)
	}
	return math.Ldexp(1, 8*n.Size) - 1
}

// gapMark returns the stored number for a missing pixel: the source's, if samples are stored as they were there.
func gapMark(p *raster.Picture) float64 {
	switch n := storedAs(p); {
	case n.Kind == p.Stored.Kind && n.Size == p.Stored.Size && p.Scale == 0 && (n.Kind == stored.Floating || p.Gaps.Mark == math.Round(p.Gaps.Mark)):
		return p.Gaps.Mark
	case n.Kind == stored.Floating:
		return math.NaN()
	}
	return 0
}
