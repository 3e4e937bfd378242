package hdf5

import (
	"regexp"

	"resolvent/io/internal/array"
	"resolvent/io/internal/stored"
)

// Class is a family of types.
type Class int

// The classes, by their numbers in a file.
const (
	Integer Class = iota
	Float
	Time
	String
	Bitfield
	Opaque
	Compound
	Reference
	Enum
	Sequence // of variable length, as h5py's strings are too
	Array
	Complex
)

// Type is how one element of a dataset is stored.
type Type struct {
	Class   Class
	Size    int
	Number  stored.Number // of an Integer, a Float or an Enum
	Members []Member
	Base    *Type // of a Sequence, an Array or a Complex
}

// Member is a field of a Compound. It lies within it.
type Member struct {
	Name   string
	Offset int
	*Type
}

// Find follows names into nested compounds, and returns the member with its offset in t, or nil.
func (t *Type) Find(path ...string) *Member {
	found := &Member{Type: t}
next:
	for _, name := range path {
		for _, m := range found.Members {
			if m.Name == name {
				found = &Member{name, found.Offset + m.Offset, m.Type}
				continue next
			}
		}
		return nil
	}
	return found
}

var partNames = regexp.MustCompile(`(?i)^r(e|eal)? i(m|mag|maginary)?$`)

// Numeric returns how a real or complex number is stored. The Number is not valid for any other type.
func (t *Type) Numeric() (number stored.Number, isComplex bool) {
	if t.Class == Complex && t.Size == 2*t.Base.Size {
		return t.Base.Number, true
	}
	if len(t.Members) != 2 {
		return t.Number, false
	}
	re, im := t.Members[0], t.Members[1]
	named := partNames.MatchString(re.Name + " " + im.Name)
	if named && re.Number == im.Number && re.Offset == 0 && im.Offset == re.Size && t.Size == 2*re.Size {
		return re.Number, true
	}
	return stored.Number{}, false
}

func (c *cursor) datatype(depth int) *Type {
	first, flags := c.int(1), c.int(3)
	t, version, align := &Type{Class: Class(first & 15), Size: c.int(4)}, first>>4, 1
	if version < 3 {
		align = 8
	}
	if depth > array.MaxNesting {
		c.fail(array.ErrTooDeep)
	} else if t.Size == 0 {
		c.fail(errDamaged)
	}
	if c.err != nil {
		return &Type{}
	}
	switch t.Class {
	case Integer, Float, Bitfield:
		t.Number = c.number(t, flags)
	case Time:
		c.skip(2)
	case String, Reference:
	case Opaque:
		c.skip(flags & 0xff)
	case Compound:
		for i := 0; i < flags&0xffff && c.err == nil; i++ {
			t.Members = append(t.Members, c.member(t, version, align, depth))
		}
	case Enum:
		base := c.datatype(depth + 1)
		for range flags & 0xffff {
			c.name(align)
		}
		if c.skip(flags & 0xffff * base.Size); base.Size == t.Size {
			t.Number = base.Number
		}
	case Array:
		if rank := c.int(1); version < 3 {
			c.skip(3 + 8*rank)
		} else {
			c.skip(4 * rank)
		}
		fallthrough
	case Sequence, Complex:
		t.Base = c.datatype(depth + 1)
	default:
		c.fail(unsupported("type class %d", t.Class))
	}
	return t
}

// number returns the zero Number for a layout of bits that is not the usual one.
func (c *cursor) number(t *Type, flags int) stored.Number {
	n := stored.Number{Kind: stored.Unsigned, Size: t.Size, BigEndian: flags&1 != 0}
	usual := c.int(2) == 0
	usual = c.int(2) == 8*t.Size && usual
	if t.Class == Float {
		n.Kind = stored.Floating
		c.skip(4)
		usual = c.int(4) == map[int]int{2: 15, 4: 127, 8: 1023}[t.Size] && flags&0x40 == 0 && usual
	} else if flags&8 != 0 {
		n.Kind = stored.Signed
	}
	if !usual || !n.Valid() {
		return stored.Number{}
	}
	return n
}

func (c *cursor) member(of *Type, version, align, depth int) Member {
	m, offsetSize := Member{Name: c.name(align)}, 4
	if version >= 3 {
		offsetSize = bytesFor(of.Size)
	}
	if m.Offset = c.int(offsetSize); version == 1 {
		c.skip(28) // dimensions, from before there were arrays
	}
	if m.Type = c.datatype(depth + 1); m.Offset > of.Size-m.Size {
		c.fail(errDamaged)
	}
	return m
}
