package heif

import (
	"encoding/binary"
	"io"
	"slices"

	"resolvent/io/internal/reading"
)

// box is the unit of an ISO media file (ISO/IEC 14496-12).
type box struct {
	kind string
	data []byte
}

// boxHeader returns the kind of the next box and the length of its data, given the bytes that are left in what holds it.
func (b *bits) boxHeader(left int) (kind string, length int) {
	const toTheEnd, large = 0, 1
	size, kind := b.uint(32), string(b.bytes(4))
	switch size {
	case toTheEnd:
		return kind, left - 8
	case large:
		return kind, b.uint(64) - 16
	}
	return kind, size - 8
}

// boxes reads boxes up to the end.
func (b *bits) boxes() (list []box) {
	for b.more() {
		kind, length := b.boxHeader(len(b.rest()))
		list = append(list, box{kind, b.bytes(length)})
	}
	return list
}

// version reads the start of a full box.
func (b *bits) version() (version, flags int) { return b.uint(8), b.uint(24) }

// field reads a field of 16 bits, which a later version or a flag of its box widens to 32.
func (b *bits) field(wide bool) int {
	if wide {
		return b.uint(32)
	}
	return b.uint(16)
}

// find returns the data of the first box of a kind, or nil.
func find(list []box, kind string) []byte {
	for _, b := range list {
		if b.kind == kind {
			return b.data
		}
	}
	return nil
}

// topBox returns the data of a box that no other holds, or nil.
func topBox(file *io.SectionReader, wanted string) (*io.SectionReader, error) {
	const mostBoxes = 1000
	for at, n := int64(0), 0; at < file.Size() && n < mostBoxes; n++ {
		head := &bits{data: make([]byte, min(16, file.Size()-at))}
		if _, err := file.ReadAt(head.data, at); err != nil {
			return nil, err
		}
		kind, length := head.boxHeader(int(file.Size() - at))
		if at += int64(head.at / 8); head.short || length < 0 || at+int64(length) > file.Size() {
			return nil, reading.ErrDamaged
		}
		if kind == wanted {
			return io.NewSectionReader(file, at, int64(length)), nil
		}
		at += int64(length)
	}
	return nil, nil
}

// pack returns a box of these parts: strings and bytes as they are, and an int in four bytes.
func pack(kind string, parts ...any) []byte {
	var data []byte
	for _, part := range parts {
		switch part := part.(type) {
		case int:
			data = binary.BigEndian.AppendUint32(data, uint32(part))
		case string:
			data = append(data, part...)
		case []byte:
			data = append(data, part...)
		}
	}
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(8+len(data))), []byte(kind), data)
}

// singleItemFile returns a file that holds nothing but one coded picture, which is what the built-in decoders take.
func singleItemFile(brand, kind string, data []byte, properties ...box) []byte {
	const one = "\x00\x01" // the item's number, and counts of 16 bits
	list, indices := []byte{}, []byte{byte(len(properties))}
	for i, p := range properties {
		list, indices = append(list, pack(p.kind, p.data)...), append(indices, byte(i+1))
	}
	head := func(offset int) []byte {
		return append(pack("ftyp", brand, 0, brand, "mif1"), pack("meta", 0,
			pack("hdlr", 0, 0, "pict", 0, 0, 0, "\x00"),
			pack("pitm", 0, one),
			pack("iloc", 0, "\x44\x00", one, one, "\x00\x00", one, offset, len(data)),
			pack("iinf", 0, one, pack("infe", 2<<24, one, "\x00\x00", kind, "\x00")),
			pack("iprp", pack("ipco", list), pack("ipma", 0, 1, one, indices)),
		)...)
	}
	return append(head(len(head(0))+8), pack("mdat", data)...)
}

// extents is the property that gives an item's size.
func extents(cols, rows int) box { return box{"ispe", pack("", 0, cols, rows)[4:]} }
