package jpeg

import (
	"bytes"
	"encoding/binary"
	"slices"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
)

// readAttachments keeps the gain map among what follows the picture, and reports the rest.
func readAttachments(trailer, isoVersion []byte, p *raster.Picture) {
	const mostPictures, padding = 16, "\x00\xff"
	p.RemoveAttachmentLinks()
	others := len(bytes.Trim(trailer, padding)) > 0
	for rest, n := trailer, 0; n < mostPictures && p.GainMap == nil; n++ {
		at := bytes.Index(rest, []byte("\xff\xd8\xff"))
		if at < 0 {
			break
		}
		f := split(rest[at:])
		if rest = f.trailer; rest != nil && f.isGainMap() {
			p.GainMap = &meta.GainMap{JPEG: bytes.Clone(f.content), Cols: p.Grid.Cols, Rows: p.Grid.Rows, ISOVersion: isoVersion}
			before := trailer[:len(trailer)-len(rest)-len(f.content)]
			others = len(bytes.Trim(before, padding))+len(bytes.Trim(rest, padding)) > 0
		}
	}
	if others {
		p.Note("What the file holds after the picture, such as a video, a depth map or a preview, was left out.")
	}
}

// isGainMap knows those of ISO 21496-1, of Adobe and Android, and of Apple.
func (f file) isGainMap() bool {
	found := f.byKind()
	packet := slices.Concat(found[xmp]...)
	return found[isoGainMap] != nil || bytes.Contains(packet, []byte(meta.GainMapSpace)) || bytes.Contains(packet, []byte(":aux:hdrgainmap"))
}

// gainMapFor returns the file of the gain map, turned as p was, or nil.
func gainMapFor(p *raster.Picture) []byte {
	switch m := p.GainMap; {
	case m == nil:
		return nil
	case m.Cols != p.Grid.Cols || m.Rows != p.Grid.Rows:
		p.Note("The HDR gain map was left out, as the result has another size than the input.")
		return nil
	case m.Orientation < 2:
		return m.JPEG
	}
	turned, err := turnGainMap(split(p.GainMap.JPEG), p.GainMap.Orientation)
	if err != nil {
		p.Note("The HDR gain map is damaged, and was left out.")
	}
	return turned
}

func turnGainMap(f file, orientation int) ([]byte, error) {
	img, err := f.decode(bytes.NewReader(f.content))
	if err != nil {
		return nil, err
	}
	p := raster.FromImage(img, false)
	p.Orientation, p.White = orientation, 1
	p.TurnUpright()
	body, err := encodePixels(p)
	if err != nil {
		return nil, err
	}
	out, found := []byte{0xff, startOfImage}, f.byKind()
	for _, kind := range []string{xmp, isoGainMap, icc} { // which say what its numbers mean
		for _, data := range found[kind] {
			out = segmentOf(kind, data).appendTo(out)
		}
	}
	return append(out, body...), nil
}

// appendIndex ends a header with the segments that lead to the gain map (CIPA DC-007), given the lengths of what follows.
func appendIndex(head, isoVersion []byte, body, gainMap int) []byte {
	const version, count, entries, primaryPicture = 0xb000, 0xb001, 0xb002, 0x030000
	if isoVersion != nil {
		head = segmentOf(isoGainMap, isoVersion).appendTo(head)
	}
	order, origin := binary.BigEndian, len(head)+3+len(multiPicture) // offsets count from the index's own TIFF header
	index := func(length int) []byte {
		list := ifd.Numbers(order, entries, ifd.Long, primaryPicture, uint32(length), 0, 0, 0, uint32(gainMap), uint32(length-origin), 0)
		list.Type = ifd.Undefined
		fields := []ifd.Field{{Tag: version, Type: ifd.Undefined, Data: []byte("0100")}, ifd.Numbers(order, count, ifd.Long, 2), list}
		start := ifd.Header(order, fields, 0)
		return append(start, ifd.Encode(order, fields, uint32(len(start)), true)...)
	}
	return segmentOf(multiPicture, index(origin+len(index(0))+body)).appendTo(head)
}
