package jpeg

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
)

// Holds is the metadata that Encode writes.
const Holds = meta.Common | meta.IPTC | meta.JPEGComments | meta.GainMaps

const maxSegment = math.MaxUint16 - 2

// A kind of segment is its marker, followed by the text that its data begins with.
const (
	jfif         = "\xe0JFIF\x00"
	exif         = "\xe1" + meta.EXIFMark
	xmp          = "\xe1http://ns.adobe.com/xap/1.0/\x00"
	moreXMP      = "\xe1http://ns.adobe.com/xmp/extension/\x00"
	icc          = "\xe2ICC_PROFILE\x00"
	isoGainMap   = "\xe2urn:iso:std:iso:ts:21496:-1\x00"
	multiPicture = "\xe2MPF\x00"
	photoshop    = "\xedPhotoshop 3.0\x00"
	comment      = "\xfe"
)

// iptcResource leads the IPTC data among Photoshop's resources: its number and an empty name.
const iptcResource = "8BIM\x04\x04\x00\x00"

// byKind returns the data of the segments that hold metadata.
func (f file) byKind() map[string][][]byte {
	found, total := map[string][][]byte{}, 0
	for _, s := range f.segments {
		for _, kind := range []string{jfif, exif, xmp, moreXMP, icc, isoGainMap, photoshop, comment} {
			if data, ok := bytes.CutPrefix(s.data, []byte(kind[1:])); ok && s.marker == kind[0] && total < 2*meta.MaxBytes {
				found[kind], total = append(found[kind], bytes.Clone(data)), total+len(data)
			}
		}
	}
	return found
}

func readMetadata(f file, p *raster.Picture) {
	found := f.byKind()
	first := func(kind string) []byte { return append(found[kind], nil)[0] }
	if data := first(jfif); len(data) >= 7 {
		p.Resolution = meta.NewResolution(uint32(binary.BigEndian.Uint16(data[3:])), uint32(binary.BigEndian.Uint16(data[5:])), 1, meta.NoUnit+int(data[2]))
	}
	p.ReadEXIF(first(exif))
	p.XMP, p.Comments = first(xmp), found[comment]
	readAttachments(f.trailer, first(isoGainMap), p)
	if found[moreXMP] != nil {
		p.Note("The extended XMP data, such as a depth map, was left out.")
	}
	if _, rest, _ := bytes.Cut(slices.Concat(found[photoshop]...), []byte(iptcResource)); len(rest) > 4 {
		if size := int64(binary.BigEndian.Uint32(rest)); size > 0 && size <= int64(len(rest)-4) {
			p.IPTC = rest[4 : 4+size]
		}
	}
	// Each part of a profile is led by its number and by how many there are.
	for i, part := range slices.SortedFunc(slices.Values(found[icc]), bytes.Compare) {
		if len(part) < 2 || int(part[0]) != i+1 || int(part[1]) != len(found[icc]) {
			p.Profile = nil
			p.Note("The colour profile is damaged, and was left out.")
			break
		}
		p.Profile = append(p.Profile, part[2:]...)
	}
}

// header returns the start of a file, up to the end of its metadata, with packet as the XMP data.
func header(p *raster.Picture, packet []byte) []byte {
	out := []byte("\xff\xd8")
	fits := func(kind string, data []byte) bool { return len(kind)-1+len(data) <= maxSegment }
	add := func(what, kind string, data []byte) {
		if !fits(kind, data) {
			p.Note("The %s is too large for JPEG, and was left out.", what)
		} else if data != nil {
			out = segmentOf(kind, data).appendTo(out)
		}
	}
	add("resolution", jfif, density(p))
	block := p.EXIFBlock()
	if !fits(exif, block) {
		smaller := p.Data
		smaller.EXIF = meta.Without(p.EXIF, ifd.MakerNote)
		if block = smaller.EXIFBlock(); fits(exif, block) {
			p.Note("The camera maker's own part of the EXIF data is too large for JPEG, and was left out.")
		}
	}
	add("EXIF data", exif, block)
	add("XMP data", xmp, packet)
	if parts := slices.Collect(slices.Chunk(p.Profile, maxSegment-len(icc)-1)); len(parts) > math.MaxUint8 {
		add("colour profile", icc, p.Profile)
	} else {
		for i, part := range parts {
			add("colour profile", icc, append([]byte{byte(i + 1), byte(len(parts))}, part...))
		}
	}
	if p.IPTC != nil {
		lead := binary.BigEndian.AppendUint32([]byte(iptcResource), uint32(len(p.IPTC)))
		add("IPTC data", photoshop, slices.Concat(lead, p.IPTC, make([]byte, len(p.IPTC)%2)))
	}
	for _, text := range p.Comments {
		add("comment", comment, text)
	}
	return out
}

// density returns the data of the JFIF segment: its version, the resolution, and no thumbnail.
func density(p *raster.Picture) []byte {
	unit := p.Resolution.Unit
	x, y, ok := p.Resolution.Per(2.54, math.MaxUint16)
	if unit == meta.Centimetre {
		// PNG counts in metres what was most likely meant in inches, so centimetres are for whole numbers of them.
		if r := p.Resolution; r.Known() && r.X[0]%r.X[1] == 0 || !ok {
			x, y, ok = r.Per(1, math.MaxUint16)
		} else {
			unit = meta.Inch
		}
	}
	if !ok {
		if x, y, unit = 1, 1, meta.NoUnit; p.Resolution.Known() && p.EXIF == nil {
			p.Note("JPEG cannot hold this resolution: it was left out.")
		}
	}
	return []byte{1, 1, byte(unit - meta.NoUnit), byte(x >> 8), byte(x), byte(y >> 8), byte(y), 0, 0}
}
