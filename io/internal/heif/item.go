package heif

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"slices"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/reading"
)

// item is a picture, a grid of pictures or a piece of metadata.
type item struct {
	kind, mime string
	properties []box
	parts      []*io.SectionReader
	to, from   map[string][]*item // references, by their kind
}

// read returns the item's data, which may be no longer than limit.
func (it *item) read(limit int64) (data []byte, err error) {
	for _, part := range it.parts {
		if limit -= part.Size(); limit < 0 {
			return nil, reading.ErrDamaged
		}
		at := len(data)
		data = append(data, make([]byte, part.Size())...)
		if _, err := part.ReadAt(data[at:], 0); err != nil {
			return nil, err
		}
	}
	if len(data) == 0 {
		return nil, reading.ErrDamaged
	}
	return data, nil
}

// size returns the size that the item declares, before any cropping or turning.
func (it *item) size() (cols, rows int) {
	b := bits{data: find(it.properties, "ispe")}
	b.version()
	return b.uint(32), b.uint(32)
}

// metaBox holds the items by their numbers.
type metaBox struct {
	file    *io.SectionReader
	items   map[int]*item
	primary *item
}

func readMetaBox(file *io.SectionReader) (*metaBox, error) {
	section, err := topBox(file, "meta")
	if err != nil {
		return nil, err
	}
	if section == nil {
		if movie, _ := topBox(file, "moov"); movie != nil {
			return nil, errors.New("it is an animation without a still picture: export one frame as PNG")
		}
		return nil, reading.ErrDamaged
	}
	data, err := (&item{parts: []*io.SectionReader{section}}).read(meta.MaxBytes)
	if err != nil {
		return nil, err
	}
	b, c := &bits{data: data}, &metaBox{file: file, items: map[int]*item{}}
	b.version()
	list := b.boxes()
	inline := find(list, "idat")
	for _, step := range []struct {
		kind string
		read func(*bits)
	}{
		{"iinf", c.readKinds}, {"pitm", c.readPrimary}, {"iref", c.readReferences}, {"iprp", c.readProperties},
		{"iloc", func(b *bits) { c.readLocations(b, inline) }},
	} {
		if part := (&bits{data: find(list, step.kind)}); part.more() {
			step.read(part)
			b.short = b.short || part.short
		}
	}
	if b.short || c.primary == nil {
		return nil, reading.ErrDamaged
	}
	return c, nil
}

// all returns the items in the order of their numbers.
func (c *metaBox) all() (list []*item) {
	for _, id := range slices.Sorted(maps.Keys(c.items)) {
		list = append(list, c.items[id])
	}
	return list
}

func (c *metaBox) readKinds(b *bits) {
	version, _ := b.version()
	b.field(version > 0)
	for _, entry := range b.boxes() {
		e := bits{data: entry.data}
		if version, _ := e.version(); version >= 2 {
			id := e.field(version > 2)
			e.skip(16) // protection
			kind, _, mime := string(e.bytes(4)), e.text(), e.text()
			c.items[id] = &item{kind: kind, mime: mime, to: map[string][]*item{}, from: map[string][]*item{}}
		}
	}
}

func (c *metaBox) readPrimary(b *bits) {
	version, _ := b.version()
	c.primary = c.items[b.field(version > 0)]
}

func (c *metaBox) readReferences(b *bits) {
	version, _ := b.version()
	for _, entry := range b.boxes() {
		e := bits{data: entry.data}
		from := c.items[e.field(version > 0)]
		for n := e.uint(16); n > 0 && !e.short; n-- {
			if to := c.items[e.field(version > 0)]; from != nil && to != nil {
				from.to[entry.kind], to.from[entry.kind] = append(from.to[entry.kind], to), append(to.from[entry.kind], from)
			}
		}
	}
}

func (c *metaBox) readProperties(b *bits) {
	list := b.boxes()
	properties := (&bits{data: find(list, "ipco")}).boxes()
	for _, associations := range list {
		if associations.kind != "ipma" {
			continue
		}
		e := bits{data: associations.data}
		version, flags := e.version()
		for n := e.uint(32); n > 0 && !e.short; n-- {
			it := c.items[e.field(version > 0)]
			for range e.uint(8) {
				e.skip(1) // essential
				if index := e.uint(7 + 8*(flags&1)); index > len(properties) {
					e.short = true
				} else if index > 0 && it != nil {
					it.properties = append(it.properties, properties[index-1])
				}
			}
		}
		b.short = b.short || e.short
	}
}

func (c *metaBox) readLocations(b *bits, inline []byte) {
	const inFile, inMetaBox = 0, 1
	stores := map[int]*io.SectionReader{inFile: c.file, inMetaBox: io.NewSectionReader(bytes.NewReader(inline), 0, int64(len(inline)))}
	version, _ := b.version()
	offsetBits, lengthBits, baseBits, indexBits := 8*b.uint(4), 8*b.uint(4), 8*b.uint(4), 8*b.uint(4)*min(version, 1)
	for n := b.field(version > 1); n > 0 && !b.short; n-- {
		it, store := c.items[b.field(version > 1)], stores[b.uint(16*min(version, 1))&15]
		elsewhere, base, parts := b.uint(16) != 0, b.uint(baseBits), b.uint(16)
		for b.short = b.short || parts > 1 && lengthBits == 0; parts > 0 && !b.short; parts-- {
			b.skip(indexBits)
			offset, length := int64(base+b.uint(offsetBits)), int64(b.uint(lengthBits))
			if it == nil || store == nil || elsewhere {
				continue
			}
			if length == 0 {
				length = max(store.Size()-offset, 0)
			}
			it.parts = append(it.parts, io.NewSectionReader(store, offset, length))
		}
	}
}
