// Package mat reads the numeric arrays of MATLAB's Level 5 files, which versions 5 to 7 write.
package mat

import (
	"bufio"
	"cmp"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/reading"
)

const headerSize = 128

// The classes of array. Those from double to uint64 are numeric.
const (
	classCell   = 1
	classStruct = 2
	classSparse = 5
	classDouble = 6
	classUint8  = 9
	classUint16 = 11
	classUint64 = 15
)

// Recognises goes by the version and the mark of byte order, as the text before them is free.
func Recognises(src reading.Source) bool {
	head := src.Head(headerSize)
	return len(head) == headerSize && (strings.HasSuffix(head, "\x00\x01IM") || strings.HasSuffix(head, "\x01\x00MI"))
}

// Open lists the numeric arrays, with those inside structs and cells.
func Open(src reading.Source) (array.Set, error) {
	l := &lister{}
	file := reader{data: src, big: strings.HasSuffix(src.Head(headerSize), "MI"), at: headerSize, end: src.Size}
	for file.at < file.end {
		kind, body, err := file.next()
		if err != nil {
			return nil, err
		}
		if kind == typeCompressed {
			inflated := inflate(src, body)
			if kind, body, err = inflated.next(); err != nil {
				return nil, err
			}
		}
		if kind != typeMatrix {
			return nil, errDamaged
		}
		first := len(l.set)
		if err := l.matrix(body, "", 0); err != nil {
			return nil, err
		}
		if stream, ok := body.data.(*array.Stream); ok {
			stream.Close()
			for _, a := range l.set[first:] {
				a.Verify = stream.Verify
			}
		}
	}
	return l.set, nil
}

func inflate(src reading.Source, packed reader) reader {
	size := packed.end - packed.at
	stream := &array.Stream{Open: func() (io.Reader, error) {
		return zlib.NewReader(bufio.NewReaderSize(io.NewSectionReader(src, packed.at, size), int(min(size, 1<<16))))
	}}
	return reader{data: stream, big: packed.big, end: size * array.MaxRatio}
}

type lister struct {
	set  array.Set
	seen int
}

// matrix adds what one array holds. One that is part of another is given its name.
func (l *lister) matrix(r reader, name string, depth int) error {
	switch l.seen++; {
	case l.seen > array.MaxArrays:
		return array.ErrTooMany
	case depth > array.MaxNesting:
		return array.ErrTooDeep
	case r.at == r.end:
		return nil
	}
	flags, err := r.integers()
	if err != nil || len(flags) == 0 {
		return cmp.Or(err, errDamaged)
	}
	class := flags[0] & 0xff
	if class != classCell && class != classStruct && (class < classSparse || class > classUint64) {
		return nil // text, objects and functions
	}
	shape, err := r.integers()
	if err != nil {
		return err
	}
	own, err := r.bytes()
	if name += string(own); err != nil || name == "" { // MATLAB's own workspace has no name
		return err
	}
	a := &array.Array{Name: name, Shape: shape, Fortran: true, Complex: flags[0]&0x800 != 0}
	switch class {
	case classCell, classStruct:
		return l.members(r, a, class == classStruct, depth)
	case classSparse:
		a.Err = errors.New("sparse matrices are not supported: save full() of it")
	default:
		logical := flags[0]&0x200 != 0
		a.Unscaled = logical || class != classUint8 && class != classUint16 // MATLAB packs whole doubles as integers
		if err := r.values(a); err != nil {
			return err
		}
		if a.Complex {
			a.Imag = func() (*array.Array, error) {
				second, rest := &array.Array{Shape: shape, Fortran: true}, r
				return second, rest.values(second)
			}
		}
	}
	l.set = append(l.set, a)
	return nil
}

// members adds the fields of a struct or the items of a cell array, named as MATLAB indexes them.
func (l *lister) members(r reader, parent *array.Array, isStruct bool, depth int) error {
	fields, index := []string{""}, "{%d}"
	if isStruct {
		var err error
		if fields, err = r.fields(); err != nil || len(fields) == 0 {
			return err
		}
		index = "(%d)"
	}
	for i := 0; r.at < r.end; i++ {
		kind, body, err := r.next()
		if err != nil || kind != typeMatrix {
			return cmp.Or(err, errDamaged)
		}
		name := parent.Name
		if !isStruct || parent.Len() > 1 {
			name += fmt.Sprintf(index, i/len(fields)+1)
		}
		if err := l.matrix(body, name+fields[i%len(fields)], depth+1); err != nil {
			return err
		}
	}
	return nil
}
