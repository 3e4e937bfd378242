package ifd

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// Field is a tag with its values, or with the directory that it points to.
type Field struct {
	Tag, Type uint16
	Data      []byte
	Fields    []Field
	// Pinned, unless it is 0, is the offset at which Data must be, because Data holds offsets into itself.
	Pinned int
}

// Numbers returns a field of the type Short, Long or Rational, which takes two values for each of its own.
func Numbers(order Order, tag, kind uint16, values ...uint32) Field {
	f := Field{Tag: tag, Type: kind}
	for _, v := range values {
		if kind == Short {
			f.Data = order.AppendUint16(f.Data, uint16(v))
		} else {
			f.Data = order.AppendUint32(f.Data, v)
		}
	}
	return f
}

// Header returns the start of a file, up to the end of any pinned field. It points to a directory gap bytes further on.
func Header(order Order, fields []Field, gap uint32) []byte {
	header := []byte("II*\x00\x00\x00\x00\x00")
	if order == binary.BigEndian {
		copy(header, "MM\x00*")
	}
	header = pad(appendPinned(header, fields))
	order.PutUint32(header[4:], uint32(len(header))+gap)
	return header
}

func appendPinned(file []byte, fields []Field) []byte {
	for _, f := range fields {
		if f.Pinned > 0 {
			file = append(append(file, make([]byte, f.Pinned-len(file))...), f.Data...)
		}
		file = appendPinned(file, f.Fields)
	}
	return file
}

// Encode returns a directory for the even offset at, followed by its long values and the directories that it points to.
// Unless it is the last, it points to the byte after all those.
func Encode(order Order, fields []Field, at uint32, last bool) []byte {
	fields = slices.SortedStableFunc(slices.Values(fields), func(a, b Field) int { return cmp.Compare(a.Tag, b.Tag) })
	entries := order.AppendUint16(nil, uint16(len(fields)))
	var values []byte
	start := at + uint32(2+12*len(fields)+4)
	for _, f := range fields {
		here := start + uint32(len(values))
		if f.Fields != nil {
			values = append(values, Encode(order, f.Fields, here, true)...)
			f = Numbers(order, f.Tag, Long, here)
		}
		entries = order.AppendUint16(order.AppendUint16(entries, f.Tag), f.Type)
		entries = order.AppendUint32(entries, uint32(len(f.Data)/sizes[f.Type]))
		switch {
		case len(f.Data) <= 4:
			entries = append(append(entries, f.Data...), make([]byte, 4-len(f.Data))...)
		case f.Pinned > 0:
			entries = order.AppendUint32(entries, uint32(f.Pinned))
		default:
			entries, values = order.AppendUint32(entries, here), pad(append(values, f.Data...))
		}
	}
	next := start + uint32(len(values))
	if last {
		next = 0
	}
	return append(order.AppendUint32(entries, next), values...)
}

// pad makes what follows start on a word.
func pad(data []byte) []byte { return append(data, make([]byte, len(data)%2)...) }
