// Package ifd reads and writes image file directories, the lists of tags that TIFF files and EXIF data are made of.
package ifd

import (
	"encoding/binary"
	"errors"
	"io"
	"strings"
)

// maxValue bounds the bytes of one tag's values.
const maxValue = 64 << 20

// Order is a byte order.
type Order interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// Directory is one list of tags: in a TIFF file, one page.
type Directory struct {
	Order Order
	Next  int64 // 0 in the last one

	file    *io.SectionReader
	word    int // the bytes of an offset: 8 in BigTIFF, else 4
	entries []byte
}

// IsMagic reports whether these are the first four bytes of a TIFF or BigTIFF header.
func IsMagic(head string) bool {
	return head == "II*\x00" || head == "MM\x00*" || head == "II+\x00" || head == "MM\x00+"
}

// First returns the directory that a TIFF or BigTIFF header points to.
func First(file *io.SectionReader) (*Directory, error) {
	d := &Directory{Order: binary.LittleEndian, file: file, word: 4}
	magic := string(d.read(0, 4))
	if !IsMagic(magic) {
		return nil, errors.New("there is no TIFF header")
	}
	if magic[0] == 'M' {
		d.Order = binary.BigEndian
	}
	if strings.Contains(magic, "+") {
		d.word = 8
	}
	return d.At(number(d.Order, d.read(int64(d.word), int64(d.word))))
}

// At returns another directory of the same file.
func (d *Directory) At(offset int64) (*Directory, error) {
	head := int64(2)
	if d.word == 8 {
		head = 8
	}
	count := number(d.Order, d.read(offset, head))
	size := count * int64(d.entrySize())
	if offset < 8 || count < 1 || count >= 1<<16 {
		return nil, io.ErrUnexpectedEOF
	}
	entries := d.read(offset+head, size)
	if entries == nil {
		return nil, io.ErrUnexpectedEOF
	}
	return &Directory{d.Order, number(d.Order, d.read(offset+head+size, int64(d.word))), d.file, d.word, entries}, nil
}

// Size returns the bytes that the directory's entries take in its file.
func (d *Directory) Size() int { return len(d.entries) }

// Tags lists the tags that are there.
func (d *Directory) Tags() (tags []uint16) {
	for at := 0; at < len(d.entries); at += d.entrySize() {
		tags = append(tags, d.Order.Uint16(d.entries[at:]))
	}
	return tags
}

// Has reports whether the tag is there.
func (d *Directory) Has(tag uint16) bool { return d.entry(tag) != nil }

// Field returns a tag's values as they are stored. Its Data is empty if they are missing or damaged.
func (d *Directory) Field(tag uint16) Field {
	entry := d.entry(tag)
	if entry == nil {
		return Field{}
	}
	f := Field{Tag: tag, Type: d.Order.Uint16(entry[2:])}
	count, value := number(d.Order, entry[4:4+d.word]), entry[4+d.word:]
	switch length := count * int64(sizes[f.Type]); {
	case count > maxValue || length > maxValue:
	case length <= int64(d.word):
		f.Data = value[:length:length]
	default:
		f.Data = d.read(number(d.Order, value), length)
	}
	return f
}

// Offset returns where the values of a tag are, given that they are too long for its entry.
func (d *Directory) Offset(tag uint16) int64 { return number(d.Order, d.entry(tag)[4+d.word:]) }

// Int returns a tag's first value, or fallback if it has none.
func (d *Directory) Int(tag uint16, fallback int) int {
	if values := d.Ints(tag); len(values) > 0 {
		return int(values[0])
	}
	return fallback
}

// Ints returns a tag's values, or nil unless they are there and are integers. A Rational gives two.
func (d *Directory) Ints(tag uint16) (values []int64) {
	f := d.Field(tag)
	size := sizes[f.Type]
	switch f.Type {
	case Byte, Short, Long, pointer, long8, pointer8:
	case Rational:
		size = 4
	default:
		return nil
	}
	for raw := f.Data; len(raw) > 0; raw = raw[size:] {
		values = append(values, number(d.Order, raw[:size]))
	}
	return values
}

func (d *Directory) entrySize() int { return 4 + 2*d.word }

func (d *Directory) entry(tag uint16) []byte {
	for rest := d.entries; len(rest) > 0; rest = rest[d.entrySize():] {
		if d.Order.Uint16(rest) == tag {
			return rest[:d.entrySize()]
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

// number reads an unsigned integer of any length. The ceiling keeps sums of offsets from overflowing.
func number(order Order, raw []byte) int64 {
	switch len(raw) {
	case 1:
		return int64(raw[0])
	case 2:
		return int64(order.Uint16(raw))
	case 4:
		return int64(order.Uint32(raw))
	case 8:
		return int64(min(order.Uint64(raw), 1<<56))
	}
	return 0
}
