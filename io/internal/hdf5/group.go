package hdf5

import (
	"cmp"
	"math/bits"
	"slices"
)

// Link is a member of a group.
type Link struct {
	Name    string
	Address int64
}

// Links returns a group's members by name. Soft links and links to other files are left out.
func (o *Object) Links() (links []Link, err error) {
	add := func(c *cursor) error {
		if link := c.link(); link.Address != undefined {
			links = append(links, link)
		}
		return c.err
	}
	if c := o.find(msgSymbolTable); c != nil {
		links, err = o.f.symbols(c.address(), c.address())
	} else if c := o.find(msgLinkInfo); c != nil {
		c.skip(1)
		c.skip(8 * (c.int(1) & 1))
		if heap, index := c.address(), c.address(); heap != undefined {
			err = o.f.denseLinks(heap, index, add)
		}
	}
	for _, m := range o.messages {
		if m.kind == msgLink && err == nil {
			err = add(&cursor{f: o.f, rest: m.body})
		}
	}
	slices.SortFunc(links, func(a, b Link) int { return cmp.Compare(a.Name, b.Name) })
	return links, err
}

func (c *cursor) link() Link {
	flags := c.expect("\x01").int(1)
	hard := c.int(flags>>3&1) == 0
	c.skip(8*(flags>>2&1) + flags>>4&1) // the order of creation, and the character set
	link := Link{string(c.take(c.int(1 << (flags & 3)))), undefined}
	if hard {
		link.Address = c.address()
	}
	return link
}

// tree visits the leaves of a version 1 B-tree, each with the key before it.
func (f *File) tree(at int64, keySize, above int, visit func(key *cursor, child int64) error) error {
	head := int64(8 + 2*f.offset)
	c := f.block(at, head).expect("TREE")
	c.skip(1)
	level, entries := c.int(1), c.int(2)
	if c.err != nil || level >= above {
		return errDamaged
	}
	c = f.block(at+head, int64(entries*(keySize+f.offset)))
	for range entries {
		key, child := c.sub(keySize), c.address()
		err := c.err
		if err == nil && level == 0 {
			err = visit(key, child)
		} else if err == nil {
			err = f.tree(child, keySize, level, visit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

const maxLevels = 32

// symbols reads a group in the original layout: a tree of tables, and a heap of names.
func (f *File) symbols(tree, heap int64) (links []Link, err error) {
	c := f.upTo(heap, 32).expect("HEAP")
	c.skip(4)
	size, _ := c.size(), c.size()
	names := f.block(c.address(), size)
	if err := cmp.Or(c.err, names.err); err != nil {
		return nil, err
	}
	err = f.tree(tree, f.length, maxLevels, func(_ *cursor, table int64) error {
		head := f.block(table, 8).expect("SNOD\x01\x00")
		count := head.int(2)
		c := f.block(table+8, int64(count*(2*f.offset+24)))
		for range count {
			text := *names
			text.skip(c.int(f.offset))
			link := Link{text.name(1), c.address()}
			if f.budget -= int64(len(link.Name)); text.err != nil || f.budget < 0 {
				return errDamaged
			}
			const soft = 2
			if c.sub(24).int(4) != soft {
				links = append(links, link)
			}
		}
		return cmp.Or(head.err, c.err)
	})
	return links, err
}

// denseLinks reads a large group in the later layout: a version 2 B-tree that points into a fractal heap.
func (f *File) denseLinks(heapAt, index int64, add func(*cursor) error) error {
	heap, err := f.fractalHeap(heapAt)
	if err != nil {
		return err
	}
	c := f.upTo(index, 40).expect("BTHD\x00\x05")
	nodeSize, recordSize, depth := c.int(4), c.int(2), c.int(2)
	c.skip(2)
	root, count := c.address(), c.int(2)
	switch {
	case c.err != nil || recordSize < 5 || nodeSize < 16:
		return errDamaged
	case depth > 1:
		return unsupported("deep index for a group of very many members")
	}
	var node func(at int64, count, depth int) error
	node = func(at int64, count, depth int) error {
		c := f.upTo(at, int64(nodeSize)).expect([]string{"BTLF", "BTIN"}[depth] + "\x00\x05")
		for i := 0; i < count && c.err == nil; i++ {
			c.skip(4) // the name's hash
			if err := add(heap.object(c.sub(recordSize - 4))); err != nil {
				return err
			}
		}
		for i := 0; depth > 0 && i <= count && c.err == nil; i++ {
			if err := node(c.address(), c.int(bytesFor((nodeSize-10)/recordSize)), 0); err != nil {
				return err
			}
		}
		return c.err
	}
	if count == 0 {
		return nil
	}
	return node(root, count, depth)
}

func bytesFor(n int) int { return max(bits.Len(uint(n))+7, 8) / 8 }
