package hdf5

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/io/internal/reading"
)

// Dataset is an array of any type, with its last axis running fastest.
type Dataset struct {
	Shape []int
	Type  *Type

	object *Object
	limits []int64 // how long each axis may grow
	tiles  []array.Tile
}

// Dataset reads the shape and type of an object that is one.
func (o *Object) Dataset() (*Dataset, error) {
	space, stored := o.find(msgDataspace), o.find(msgDatatype)
	if space == nil || stored == nil || !o.IsDataset() {
		return nil, errDamaged
	}
	d := &Dataset{Type: stored.datatype(0), object: o}
	version, rank, hasLimits := space.int(1), space.int(1), space.int(1)&1 != 0
	const null = 2
	if version == 1 {
		space.skip(5)
	} else if space.int(1) == null {
		d.Shape = []int{0}
	}
	for range rank {
		n := space.int(o.f.length)
		d.Shape, d.limits = append(d.Shape, n), append(d.limits, int64(n))
	}
	for i := 0; hasLimits && i < rank; i++ {
		d.limits[i] = space.size()
	}
	return d, cmp.Or(space.err, stored.err)
}

// bytes returns the size of all elements, or an error if the file could not hold that however well it was compressed.
func (d *Dataset) bytes() (int64, error) {
	if err := reading.CheckLength(d.object.f.src.Size, float64(d.Type.Size)/array.MaxRatio, d.Shape...); err != nil {
		return 0, err
	}
	return int64(d.Type.Size) * int64(product(d.Shape)), nil
}

// Check returns why the values cannot be read, as far as that is known without looking for them.
func (d *Dataset) Check() error {
	if d.object.find(msgExternal) != nil {
		return unsupported("storage in external files")
	}
	_, err := d.bytes()
	return err
}

// Tiles visits the stored parts of the dataset.
func (d *Dataset) Tiles(visit func(array.Tile) error) (err error) {
	if d.tiles == nil {
		if d.tiles, err = d.layout(); err != nil {
			d.tiles = nil
			return err
		}
	}
	for _, t := range d.tiles {
		if err := visit(t); err != nil {
			return err
		}
	}
	return nil
}

// The classes of layout.
const (
	compact = iota
	contiguous
	chunked
)

func (d *Dataset) layout() ([]array.Tile, error) {
	size, _ := d.bytes()
	if err := d.Check(); err != nil || size == 0 {
		return nil, err
	}
	f, c := d.object.f, d.object.find(msgLayout)
	whole := func(data io.ReaderAt) []array.Tile {
		return []array.Tile{{Origin: make([]int, len(d.Shape)), Shape: d.Shape, Open: func() (io.ReaderAt, error) { return data, nil }}}
	}
	switch version, class := c.int(1), c.int(1); {
	case version < 3 || version > 5:
		return nil, unsupported("layout of version %d", version)
	case class == compact:
		c.skip(2)
		return whole(bytes.NewReader(c.take(int(size)))), c.err
	case class == contiguous:
		at := c.address()
		if at == undefined {
			return nil, errors.New("no values were ever written to it")
		} else if c.err != nil || !f.holds(at, size) {
			return nil, errDamaged
		}
		return whole(io.NewSectionReader(f.src, f.base+at, size)), nil
	case class == chunked:
		return d.chunks(c, version)
	}
	return nil, unsupported("virtual datasets")
}

// fillsWithZero reports whether what was never written reads as zero.
func (d *Dataset) fillsWithZero() bool {
	c := d.object.find(msgFill)
	if c == nil {
		return true
	}
	if c.int(1) < 3 {
		c.skip(2)
	}
	c.skip(1)
	return !slices.ContainsFunc(c.take(c.int(4)), func(b byte) bool { return b != 0 })
}

// Each visits every stored element, with its index in the order of storage. It is for records, text and references.
func (d *Dataset) Each(visit func(index int, element []byte) error) error {
	return d.Tiles(func(t array.Tile) error {
		data, err := t.Open()
		if err != nil {
			return err
		}
		if d.Type.Size > maxBlock {
			return errDamaged
		}
		element := make([]byte, d.Type.Size)
		for i := range product(t.Shape) {
			index, stride, rest := 0, 1, i
			for axis, n := range slices.Backward(t.Shape) {
				index += (t.Origin[axis] + rest%n) * stride
				stride, rest = stride*d.Shape[axis], rest/n
			}
			if n, err := data.ReadAt(element, int64(i)*int64(len(element))); n < len(element) {
				return err
			}
			if err := visit(index, element); err != nil {
				return err
			}
		}
		return nil
	})
}

// Text returns the first string of a dataset of strings.
func (d *Dataset) Text() (string, error) {
	var text []byte
	errFound := errors.New("found")
	err := d.Each(func(_ int, element []byte) error {
		if text = element; d.Type.Class != Sequence {
			return errFound
		}
		content, err := d.object.f.Sequence(element, 1)
		if err == nil {
			text, err = io.ReadAll(io.LimitReader(content, maxBlock))
		}
		return cmp.Or(err, errFound)
	})
	if !errors.Is(err, errFound) {
		return "", err
	}
	return string(bytes.TrimRight(text, "\x00")), nil
}

// Address returns what an element of the class Reference points to.
func (f *File) Address(element []byte) int64 { return (&cursor{f: f, rest: element}).address() }

func product(shape []int) int {
	n := 1
	for _, length := range shape {
		n *= length
	}
	return n
}
