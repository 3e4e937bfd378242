package mat

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

// The types of data element that hold others.
const (
	typeMatrix     = 14
	typeCompressed = 15
)

// maxSmall bounds the elements that describe an array, of which the longest is the names of a struct's fields.
const maxSmall = 1 << 20

var errDamaged = fmt.Errorf("%w: a MATLAB variable is not laid out as it should be", reading.ErrDamaged)

var numbers = map[int]stored.Number{
	1: {Kind: stored.Signed, Size: 1}, 2: {Kind: stored.Unsigned, Size: 1},
	3: {Kind: stored.Signed, Size: 2}, 4: {Kind: stored.Unsigned, Size: 2},
	5: {Kind: stored.Signed, Size: 4}, 6: {Kind: stored.Unsigned, Size: 4},
	7: {Kind: stored.Floating, Size: 4}, 9: {Kind: stored.Floating, Size: 8},
	12: {Kind: stored.Signed, Size: 8}, 13: {Kind: stored.Unsigned, Size: 8},
}

// reader goes through the data elements from at up to end. It reads only forwards, as the data may be compressed.
type reader struct {
	data    io.ReaderAt
	big     bool
	at, end int64
}

func (r *reader) word(raw []byte) uint32 {
	if r.big {
		return binary.BigEndian.Uint32(raw)
	}
	return binary.LittleEndian.Uint32(raw)
}

func (r *reader) wordAt(at int64) (uint32, error) {
	var raw [4]byte
	_, err := r.data.ReadAt(raw[:], at)
	return r.word(raw[:]), err
}

// next steps over one element, and returns its type and a reader of its content.
func (r *reader) next() (kind int, body reader, err error) {
	tag, err := r.wordAt(r.at)
	if err != nil {
		return 0, body, err
	}
	body = *r
	if size := tag >> 16; size > 0 { // up to four bytes are packed into the tag
		body.at, body.end = r.at+4, r.at+4+int64(min(size, 4))
	} else {
		if size, err = r.wordAt(r.at + 4); err != nil {
			return 0, body, err
		}
		body.at, body.end = r.at+8, r.at+8+int64(size)
	}
	if body.end > r.end {
		return 0, body, reading.ErrDamaged
	}
	if kind = int(tag & 0xffff); kind == typeCompressed {
		r.at = body.end
	} else {
		r.at += (body.end - r.at + 7) &^ 7
	}
	return kind, body, nil
}

func (r *reader) bytes() ([]byte, error) {
	_, body, err := r.next()
	if err != nil {
		return nil, err
	}
	if body.end-body.at > maxSmall {
		return nil, errDamaged
	}
	raw := make([]byte, body.end-body.at)
	_, err = r.data.ReadAt(raw, body.at)
	return raw, err
}

func (r *reader) integers() (values []int, err error) {
	raw, err := r.bytes()
	for ; len(raw) >= 4; raw = raw[4:] {
		values = append(values, int(int32(r.word(raw))))
	}
	return values, err
}

// fields returns the names of a struct's fields, each after a dot.
func (r *reader) fields() (fields []string, err error) {
	width, err := r.integers()
	if err != nil {
		return nil, err
	}
	names, err := r.bytes()
	if err != nil || len(names) == 0 {
		return nil, err
	}
	if len(width) != 1 || width[0] < 1 {
		return nil, errDamaged
	}
	for name := range slices.Chunk(names, width[0]) {
		field, _, _ := strings.Cut(string(name), "\x00")
		fields = append(fields, "."+field)
	}
	return fields, nil
}

// values points a at the next element, which must hold exactly its numbers.
func (r *reader) values(a *array.Array) error {
	kind, body, err := r.next()
	if err != nil {
		return err
	}
	number, known := numbers[kind]
	if size := body.end - body.at; !known || a.Check() == nil && int64(a.Len())*int64(number.Size) != size {
		return errDamaged
	}
	number.BigEndian = r.big
	a.Number, a.Data = number, io.NewSectionReader(r.data, body.at, body.end-body.at)
	return nil
}
