package tiff

import (
	"regexp"
	"strconv"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
)

// Holds is the metadata that Encode writes.
const Holds = meta.Common | meta.IPTC | meta.TIFFTags

// layoutTags are those of GeoTIFF and GDAL, and ImageJ's labels and colour tables.
var layoutTags = []uint16{33550, 33922, 34264, 34735, 34736, 34737, 42112, 42113, 50838, 50839}

// The descriptions by which ImageJ, OME and tifffile say what the pages of a stack are.
var (
	describesStack = regexp.MustCompile(`^(ImageJ=|\{"shape":|(?s:<\?xml.*)?<OME)`)
	onlyShape      = regexp.MustCompile(`^\{"shape": \[[\d, ]*\]\}[ \x00]*$`)
	imageJCount    = regexp.MustCompile(`^ImageJ=.*\nimages=(\d+)`)
)

func (p page) readMetadata(picture *raster.Picture) {
	picture.ReadTags(p.Directory)
	// Scanners and microscopes name their make too, but only a photograph has an EXIF directory.
	picture.Camera = picture.Camera && p.Has(ifd.EXIF) && picture.Depth != raster.Float
	picture.Profile, picture.XMP, picture.IPTC = p.bytes(ifd.ICCProfile), p.bytes(ifd.XMP), p.bytes(ifd.IPTC)
	if p.bits%8 == 0 && p.number().Valid() && p.photometric <= rgb {
		picture.Stored = p.number()
		if !p.planar && len(picture.Planes(0)) == p.samples && storedAs(picture) == p.number().Size {
			picture.Shape = picture.Dimensions()
		}
	}
	description := p.Field(ifd.Description)
	if describesStack.Match(description.Data) && description.Type == ifd.ASCII {
		picture.EXIF = meta.Without(picture.EXIF, ifd.Description)
		if picture.Grid.Frames > 1 || !onlyShape.Match(description.Data) {
			picture.Layout = []ifd.Field{description}
		}
	}
	if match := imageJCount.FindSubmatch(description.Data); match != nil {
		if count, _ := strconv.Atoi(string(match[1])); count > picture.Grid.Frames*p.samples {
			picture.Note("Its description counts %d images, but only %d have a page and were read.", count, picture.Grid.Frames)
			picture.Shape = [4]int{}
		}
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
	if p.Shape == p.Dimensions() && storedAs(p) == p.Stored.Size {
		fields = append(fields, p.Layout...)
	} else if p.Layout != nil {
		p.Note("The stack or map description was left out, as the pixels are no longer arranged as it says.")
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
