package hdf5

import (
	"cmp"
	"math/bits"
	"slices"
)

// modernIndex reads the indexes of chunks that came with HDF5 1.10.
func (k *chunking) modernIndex(c *cursor, flags int) error {
	const single, implicit, fixed, extensible = 1, 2, 3, 4
	switch kind := c.int(1); kind {
	case single:
		only := chunk{size: k.size}
		if flags&2 != 0 {
			only.size, only.skipped = c.size(), c.int(4)
		}
		only.at = c.address()
		return cmp.Or(c.err, k.add(only, make([]int, len(k.shape))))
	case fixed:
		c.skip(1)
		return k.fixedArray(c.address())
	case extensible:
		c.skip(5)
		return k.extensibleArray(c.address())
	case implicit:
		return unsupported("implicit index of chunks")
	}
	return unsupported("version 2 B-tree for several unlimited axes")
}

// origin returns where the chunk of a number begins. An unlimited axis counts as the slowest.
func (k *chunking) origin(number int) []int {
	origin, slowest := make([]int, len(k.shape)), max(slices.Index(k.limits, undefined), 0)
	for i, side := range slices.Backward(k.shape) {
		if i != slowest {
			count := max(int((k.limits[i]+int64(side)-1)/int64(side)), 1)
			origin[i], number = number%count*side, number/count
		}
	}
	origin[slowest] = number * k.shape[slowest]
	return origin
}

// entries reads count entries of an index, for the chunks from first on.
func (k *chunking) entries(c *cursor, first, count, entrySize int) error {
	for i := 0; i < count && c.err == nil; i++ {
		entry := c.sub(entrySize)
		found := chunk{at: entry.address(), size: k.size}
		if len(entry.rest) > 0 {
			found.size, found.skipped = int64(entry.int(len(entry.rest)-4)), entry.int(4)
		}
		if err := cmp.Or(entry.err, k.add(found, k.origin(first+i))); err != nil {
			return err
		}
	}
	return c.err
}

func (k *chunking) fixedArray(at int64) error {
	if at == undefined {
		return nil
	}
	c := k.f.upTo(at, 28).expect("FAHD\x00")
	c.skip(1)
	entrySize, page, count, at := c.int(1), 1<<min(c.int(1), 30), c.int(k.f.length), c.address()
	if c.err != nil || at == undefined {
		return c.err
	}
	pages := (count + page - 1) / page
	c = k.f.upTo(at, int64(10+k.f.offset+5*pages)+int64(count)*int64(entrySize)).expect("FADB\x00")
	if c.skip(1 + k.f.offset); pages <= 1 {
		return k.entries(c, 0, count, entrySize)
	}
	written := c.take((pages + 7) / 8)
	for i := 0; i < pages && c.err == nil; i++ {
		c.skip(4) // the checksum of what came before
		n := min(page, count-i*page)
		if content := c.sub(n * entrySize); written[i/8]&(0x80>>(i%8)) != 0 {
			if err := k.entries(content, i*page, n, entrySize); err != nil {
				return err
			}
		}
	}
	return c.err
}

// extensibleArray has a few entries of its own, and then ranks of blocks that double in size and in number by turns.
func (k *chunking) extensibleArray(at int64) error {
	if at == undefined {
		return nil
	}
	f := k.f
	c := f.upTo(at, 72).expect("EAHD\x00")
	c.skip(1)
	entrySize, offsetSize, own, smallest, fewest, page := c.int(1), (c.int(1)+7)/8, c.int(1), c.int(1), c.int(1), 1<<min(c.int(1), 30)
	c.skip(4 * f.length)
	count, _, root := c.int(f.length), c.size(), c.address()
	if c.err != nil || root == undefined {
		return c.err
	}
	prefix := 1 + f.offset + offsetSize
	c = f.upTo(root, int64(prefix+own*entrySize+(2*fewest+64)*f.offset)).expect("EAIB\x00")
	c.skip(1 + f.offset)
	err := k.entries(c, 0, own, entrySize)
	for rank, next := 0, own; next < count && err == nil; rank++ {
		blocks, size, addresses := 1<<(rank/2), smallest<<((rank+1)/2), c
		if size > page || size < 1 {
			return unsupported("paged index for more than 131,000 chunks along an unlimited axis")
		}
		if rank >= 2*(bits.Len(uint(fewest))-1) {
			if at := c.address(); at == undefined {
				next += blocks * size
				continue
			} else if addresses = f.block(at, int64(5+prefix+blocks*f.offset)).expect("EASB\x00"); addresses.err == nil {
				addresses.skip(prefix)
			}
		}
		for ; blocks > 0 && err == nil; blocks, next = blocks-1, next+size {
			if at := addresses.address(); at != undefined {
				block := f.block(at, int64(5+prefix+size*entrySize)).expect("EADB\x00")
				block.skip(prefix)
				err = cmp.Or(addresses.err, k.entries(block, next, size, entrySize))
			}
		}
	}
	return err
}
