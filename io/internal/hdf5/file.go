// Package hdf5 reads the part of HDF5 that h5py, MATLAB and ISMRMRD write, after the HDF5 File Format Specification 3.0.
// It refuses the rest by name.
package hdf5

import (
	"bytes"
	"fmt"
	"math"

	"resolvent/io/internal/reading"
)

const (
	signature = "\x89HDF\r\n\x1a\n"
	undefined = -1 // as an address or a length
	// maxBlock bounds any one piece of a file's structure.
	maxBlock = 1 << 26
)

var errDamaged = fmt.Errorf("%w: its HDF5 structure is inconsistent", reading.ErrDamaged)

func unsupported(what string, args ...any) error {
	return fmt.Errorf("it uses HDF5's %s, which is not supported: copy the array with h5py's default settings", fmt.Sprintf(what, args...))
}

// File is an open HDF5 file.
type File struct {
	Root int64 // the address of the root group

	src             reading.Source
	base            int64
	offset, length  int   // the sizes of those numbers
	budget          int64 // bytes of structure still to be read, which ends any cycle
	heapAt          int64
	heapObjectsByID map[int][2]int64
}

// start returns where the superblock is: at 0, or after a user block such as MATLAB's.
func start(src reading.Source) int64 {
	mark := make([]byte, len(signature))
	for at := int64(0); at < src.Size; at = max(512, 2*at) {
		if _, err := src.ReadAt(mark, at); err == nil && string(mark) == signature {
			return at
		}
	}
	return undefined
}

// Recognises reports whether src is an HDF5 file.
func Recognises(src reading.Source) bool { return start(src) != undefined }

// Open reads the superblock.
func Open(src reading.Source) (*File, error) {
	f := &File{src: src, base: start(src), budget: 16*src.Size + 1<<16, heapAt: undefined}
	c := f.upTo(int64(len(signature)), 128)
	version := c.int(1)
	switch version {
	case 0, 1:
		c.skip(4)
		f.offset, f.length = c.int(1), c.int(1)
		c.skip(9 + 4*version)
	case 2, 3:
		f.offset, f.length = c.int(1), c.int(1)
		c.skip(1)
	default:
		return nil, unsupported("superblock of version %d", version)
	}
	if f.base == undefined || min(f.offset, f.length) < 2 || max(f.offset, f.length) > 8 {
		return nil, errDamaged
	}
	c.skip(2 * f.offset)
	if end := c.address(); end > src.Size {
		return nil, fmt.Errorf("%w: it has %d of its %d bytes", reading.ErrDamaged, src.Size, end)
	}
	if version < 2 {
		c.skip(2 * f.offset)
	}
	f.Root = c.address()
	return f, c.err
}

// holds reports whether the file has size bytes at an address.
func (f *File) holds(at, size int64) bool {
	return at >= 0 && size >= 0 && at <= f.src.Size && size <= f.src.Size-f.base-at
}

// block reads a piece of the file's structure.
func (f *File) block(at, size int64) *cursor {
	c := &cursor{f: f, err: errDamaged}
	if f.holds(at, size) && size <= min(maxBlock, f.budget) {
		f.budget -= size + 16
		c.rest = make([]byte, size)
		_, c.err = f.src.ReadAt(c.rest, f.base+at)
	}
	return c
}

// upTo reads a piece whose size is not yet known.
func (f *File) upTo(at, size int64) *cursor { return f.block(at, min(size, f.src.Size-f.base-at)) }

// cursor reads little-endian fields. After an error it gives zeros, so that err need only be checked before they matter.
type cursor struct {
	f    *File
	rest []byte
	err  error
}

func (c *cursor) fail(err error) {
	if c.rest = nil; c.err == nil {
		c.err = err
	}
}

func (c *cursor) take(n int) []byte {
	if n < 0 || n > len(c.rest) || c.err != nil {
		c.fail(errDamaged)
		return nil
	}
	taken := c.rest[:n:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) skip(n int) { c.take(n) }

// sub returns a cursor over the next n bytes.
func (c *cursor) sub(n int) *cursor {
	rest := c.take(n)
	return &cursor{c.f, rest, c.err}
}

// int reads an unsigned number. One too large to count anything is capped, so that sums do not overflow.
func (c *cursor) int(size int) int { return int(min(c.uint(size), math.MaxInt32)) }

func (c *cursor) uint(size int) (v uint64) {
	for i, b := range c.take(size) {
		v |= uint64(b) << (8 * i)
	}
	return v
}

func (c *cursor) wide(size int) int64 {
	if v := c.uint(size); v != math.MaxUint64>>(64-8*size) {
		return int64(min(v, 1<<56))
	}
	return undefined
}

func (c *cursor) address() int64 { return c.wide(c.f.offset) }
func (c *cursor) size() int64    { return c.wide(c.f.length) }

func (c *cursor) expect(mark string) *cursor {
	if string(c.take(len(mark))) != mark {
		c.fail(errDamaged)
	}
	return c
}

// name reads text that ends in a zero and is padded to a multiple of align.
func (c *cursor) name(align int) string {
	n := bytes.IndexByte(c.rest, 0)
	if n < 0 {
		c.fail(errDamaged)
		return ""
	}
	text := string(c.rest[:n])
	c.skip(roundUp(n+1, align))
	return text
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }
