package hdf5

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"

	"resolvent/io/internal/array"
)

// maxChunk bounds the bytes of one chunk, which is unpacked whole.
const maxChunk = 1 << 31

// chunking is how a dataset is cut into boxes of one shape.
type chunking struct {
	*Dataset
	f       *File
	shape   []int
	size    int64 // of a chunk, unpacked
	filters []int
	found   []array.Tile
	stored  int64 // the sum of their sizes in the file
}

// chunk is a stored box. Bit i of skipped says that filter i was not applied to it.
type chunk struct {
	at, size int64
	skipped  int
}

func (d *Dataset) chunks(c *cursor, version int) ([]array.Tile, error) {
	k, flags, width := &chunking{Dataset: d, f: d.object.f}, 0, 4
	if version > 3 {
		flags = c.int(1)
	}
	rank, index := c.int(1)-1, int64(0)
	if version > 3 {
		width = c.int(1)
	} else {
		index = c.address()
	}
	size, count := float64(d.Type.Size), 1
	for range rank {
		k.shape = append(k.shape, c.int(width))
		size *= float64(k.shape[len(k.shape)-1])
	}
	if c.skip(width); c.err != nil || rank != len(d.Shape) || rank < 1 || !(size >= 1) {
		return nil, errDamaged
	}
	if size > maxChunk {
		return nil, fmt.Errorf("its chunks of %.0f bytes are more than the limit of %d", size, int64(maxChunk))
	}
	k.size = int64(size)
	err := k.readFilters()
	switch {
	case err != nil:
	case flags&1 != 0:
		err = unsupported("option of unfiltered edge chunks")
	case version > 3:
		err = k.modernIndex(c, flags)
	case index != undefined:
		err = k.treeIndex(index)
	}
	for i, n := range d.Shape {
		count *= (n + k.shape[i] - 1) / k.shape[i]
	}
	if err == nil && len(k.found) < count && !d.fillsWithZero() {
		err = unsupported("fill value for chunks that were never written")
	}
	return k.found, err
}

func (k *chunking) treeIndex(root int64) error {
	return k.f.tree(root, 16+8*len(k.shape), maxLevels, func(key *cursor, at int64) error {
		c, origin := chunk{at, int64(key.uint(4)), key.int(4)}, make([]int, len(k.shape))
		for i := range origin {
			origin[i] = key.int(8)
		}
		return k.add(c, origin)
	})
}

// add takes a chunk from an index. One beyond the dataset is left from before that shrank.
func (k *chunking) add(c chunk, origin []int) error {
	inside := make([]int, len(origin))
	for i, first := range origin {
		if inside[i] = min(k.shape[i], k.Shape[i]-first); inside[i] < 1 || c.at == undefined {
			return nil
		}
	}
	if k.stored += c.size; !k.f.holds(c.at, c.size) || k.stored > k.f.src.Size || k.size > c.size*array.MaxRatio {
		return errDamaged
	}
	k.found = append(k.found, array.Tile{Origin: origin, Shape: inside, Open: func() (io.ReaderAt, error) {
		if len(k.filters) == 0 && c.size == k.size && slices.Equal(inside[1:], k.shape[1:]) {
			return io.NewSectionReader(k.f.src, k.f.base+c.at, c.size), nil
		}
		raw := make([]byte, c.size)
		_, err := k.f.src.ReadAt(raw, k.f.base+c.at)
		if err == nil {
			raw, err = k.unfilter(raw, c.skipped)
		}
		if err != nil || int64(len(raw)) != k.size {
			return nil, cmp.Or(err, errDamaged)
		}
		return bytes.NewReader(clip(raw[:0], raw, k.shape, inside)), nil
	}})
	return nil
}

// clip appends the part of a box that is inside. Dst may be the start of src.
func clip(dst, src []byte, shape, inside []int) []byte {
	step := len(src) / shape[0]
	if slices.Equal(shape[1:], inside[1:]) {
		return append(dst, src[:inside[0]*step]...)
	}
	for i := range inside[0] {
		dst = clip(dst, src[i*step:][:step], shape[1:], inside[1:])
	}
	return dst
}
