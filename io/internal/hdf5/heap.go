package hdf5

import (
	"cmp"
	"io"
)

// fractalHeap is the direct blocks of such a heap, which lie end to end in its own space.
type fractalHeap struct {
	f          *File
	offsetSize int
	blocks     [][2]int64 // address and size
}

func (f *File) fractalHeap(at int64) (*fractalHeap, error) {
	c := f.upTo(at, 160).expect("FRHP\x00")
	c.skip(2)
	if c.int(2) > 0 {
		return nil, unsupported("compression of a group")
	}
	c.skip(5 + 10*f.length + 2*f.offset)
	width, size, largest := c.int(2), c.size(), c.size()
	h := &fractalHeap{f: f, offsetSize: (c.int(2) + 7) / 8}
	c.skip(2)
	root, rows := c.address(), c.int(2)
	if rows == 0 {
		h.blocks = [][2]int64{{root, size}}
		return h, c.err
	}
	table := f.upTo(root, int64(5+f.offset+h.offsetSize+min(rows, 64)*width*f.offset)).expect("FHIB\x00")
	table.skip(f.offset + h.offsetSize)
	for row := 0; row < min(rows, 64) && size <= largest && table.err == nil; row++ {
		for range width {
			h.blocks = append(h.blocks, [2]int64{table.address(), size})
		}
		if row > 0 {
			size *= 2
		}
	}
	return h, cmp.Or(c.err, table.err)
}

func (h *fractalHeap) object(id *cursor) *cursor {
	offset := int64(id.expect("\x00").int(h.offsetSize))
	size := int64(id.int(min(len(id.rest), 4)))
	h.f.budget -= int64(len(h.blocks) / 16)
	for _, b := range h.blocks {
		if offset < b[1] && id.err == nil {
			return h.f.block(b[0]+offset, size)
		}
		offset -= b[1]
	}
	id.fail(unsupported("indirect heap for a group of very many members"))
	return id
}

// Sequence returns the content of a variable-length value, given its stored bytes and the size of one of its items.
func (f *File) Sequence(stored []byte, itemSize int) (*io.SectionReader, error) {
	c := &cursor{f: f, rest: stored}
	size, heap, id := int64(c.int(4))*int64(itemSize), c.address(), c.int(4)
	if size > 0 && heap != f.heapAt && c.err == nil {
		c.err = f.indexHeap(heap)
	}
	object := f.heapObjectsByID[id]
	if c.err != nil || object[1] < size {
		return nil, errDamaged
	}
	return io.NewSectionReader(f.src, f.base+object[0], size), nil
}

// indexHeap finds the objects of a global heap without reading them.
func (f *File) indexHeap(at int64) error {
	head := int64(roundUp(8+f.length, 8))
	c := f.block(at, head).expect("GCOL\x01")
	c.skip(3)
	size := c.size()
	if c.err != nil || !f.holds(at, size) {
		return errDamaged
	}
	f.heapAt, f.heapObjectsByID = at, map[int][2]int64{}
	for next := at + head; next+head <= at+size; {
		c = f.block(next, head)
		id := c.int(2)
		c.skip(6)
		length := c.size()
		if id == 0 { // the free space
			break
		}
		if !f.holds(next+head, length) {
			return errDamaged
		}
		f.heapObjectsByID[id] = [2]int64{next + head, length}
		next += head + (length+7)&^7
	}
	return c.err
}
