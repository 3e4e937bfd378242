package hdf5

import (
	"bytes"
)

// The types of message in an object's header.
const (
	msgDataspace    = 0x01
	msgLinkInfo     = 0x02
	msgDatatype     = 0x03
	msgFill         = 0x05
	msgLink         = 0x06
	msgExternal     = 0x07
	msgLayout       = 0x08
	msgFilters      = 0x0b
	msgAttribute    = 0x0c
	msgContinuation = 0x10
	msgSymbolTable  = 0x11
)

// Object is a group or a dataset.
type Object struct {
	f        *File
	messages []message
}

type message struct {
	kind   int
	shared bool // body says where the message is
	body   []byte
}

// Object reads the header at an address.
func (f *File) Object(at int64) (*Object, error) {
	c := f.upTo(at, 40)
	prefix, modern := len(c.rest), bytes.HasPrefix(c.rest, []byte("OHDR"))
	var size, flags int
	if modern {
		c.expect("OHDR\x02")
		flags = c.int(1)
		c.skip(16*(flags>>5&1) + 4*(flags>>4&1)) // times, and limits for attributes
		size = c.int(1 << (flags & 3))
	} else {
		c.expect("\x01").skip(7)
		size = c.int(4)
		c.skip(4)
	}
	if c.err != nil {
		return nil, c.err
	}
	o, kindSize, spare := &Object{f: f}, 2, 3
	if modern {
		kindSize, spare = 1, 2*(flags>>2&1)
	}
	for blocks := []*cursor{f.block(at+int64(prefix-len(c.rest)), int64(size))}; len(blocks) > 0; blocks = blocks[1:] {
		for c = blocks[0]; len(c.rest) >= kindSize+3+spare; {
			kind, size, shared := c.int(kindSize), c.int(2), c.int(1)&2 != 0
			c.skip(spare)
			body := c.sub(size)
			if kind != msgContinuation {
				o.messages = append(o.messages, message{kind, shared, body.rest})
				continue
			}
			next := f.block(body.address(), body.size())
			if modern {
				next = next.expect("OCHK").sub(len(next.rest) - 4) // without the checksum
			}
			blocks = append(blocks, next)
		}
		if c.err != nil {
			return nil, c.err
		}
	}
	return o, nil
}

// find returns the first message of a kind, or nil.
func (o *Object) find(kind int) *cursor {
	for _, m := range o.messages {
		if m.kind != kind {
			continue
		}
		c := &cursor{f: o.f, rest: m.body}
		if m.shared {
			return c.followShared(kind)
		}
		return c
	}
	return nil
}

// followShared returns a message that is kept in another object, as a named type is.
func (c *cursor) followShared(kind int) *cursor {
	switch version, place := c.int(1), c.int(1); {
	case version == 1:
		c.skip(6)
	case version == 3 && place != 2:
		c.fail(unsupported("table of shared messages"))
		return c
	}
	if other, err := c.f.Object(c.address()); err == nil {
		for _, m := range other.messages {
			if m.kind == kind && !m.shared {
				return &cursor{f: c.f, rest: m.body}
			}
		}
	}
	c.fail(errDamaged)
	return c
}

// IsDataset reports whether o holds values.
func (o *Object) IsDataset() bool { return o.find(msgLayout) != nil }

// Attribute returns the stored bytes of an attribute in the object's header, without trailing zeros.
func (o *Object) Attribute(name string) (value string, found bool) {
	for _, m := range o.messages {
		if m.kind != msgAttribute || m.shared {
			continue
		}
		c, align := &cursor{f: o.f, rest: m.body}, 1
		version := c.int(1)
		c.skip(1)
		nameSize, typeSize, spaceSize := c.int(2), c.int(2), c.int(2)
		switch version {
		case 1:
			align = 8
		case 3:
			c.skip(1)
		}
		if c.sub(roundUp(nameSize, align)).name(1) == name {
			c.skip(roundUp(typeSize, align) + roundUp(spaceSize, align))
			return string(bytes.TrimRight(c.rest, "\x00")), c.err == nil
		}
	}
	return "", false
}
