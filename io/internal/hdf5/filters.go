package hdf5

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	deflate    = 1
	shuffle    = 2
	fletcher32 = 3
	lzf        = 32000
)

var (
	otherFilters = map[int]string{
		4: "SZIP", 5: "N-bit", 6: "scale-offset", 307: "bzip2", 32001: "Blosc", 32004: "LZ4", 32008: "bitshuffle", 32013: "ZFP", 32015: "Zstandard",
	}
	errChunk = errors.New("its compressed or checksummed data are damaged")
)

func (k *chunking) readFilters() error {
	c := k.object.find(msgFilters)
	if c == nil {
		return nil
	}
	old, count := c.int(1) == 1, c.int(1)
	if old {
		c.skip(6)
	}
	for range count {
		id, nameSize := c.int(2), 0
		if old || id >= 256 {
			nameSize = c.int(2)
		}
		c.skip(2)
		values := c.int(2)
		if old {
			values = roundUp(values, 2)
		}
		if c.skip(nameSize + 4*values); c.err != nil || slices.Contains(k.filters, id) {
			return errDamaged
		}
		if !slices.Contains([]int{deflate, shuffle, fletcher32, lzf}, id) {
			return unsupported("filter %s", cmp.Or(otherFilters[id], fmt.Sprint(id)))
		}
		k.filters = append(k.filters, id)
	}
	return c.err
}

func (k *chunking) unfilter(raw []byte, skipped int) (_ []byte, err error) {
	most := int(k.size) + 4 // with a checksum
	for i, id := range slices.Backward(k.filters) {
		if skipped>>i&1 != 0 {
			continue
		}
		switch id {
		case deflate:
			raw, err = inflate(raw, most)
		case lzf:
			raw, err = expand(raw, most)
		case shuffle:
			raw = unshuffle(raw, k.Type.Size)
		case fletcher32:
			raw, err = checksummed(raw)
		}
		if err != nil {
			return nil, errChunk
		}
	}
	return raw, nil
}

func inflate(packed []byte, most int) ([]byte, error) {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	out := bytes.NewBuffer(make([]byte, 0, most+bytes.MinRead))
	_, err = out.ReadFrom(io.LimitReader(r, int64(most)+1))
	return out.Bytes(), err
}

// expand undoes LZF: literal runs, and copies of what came before.
func expand(packed []byte, most int) ([]byte, error) {
	out, c := make([]byte, 0, most), &cursor{rest: packed}
	for len(c.rest) > 0 && len(out) <= most {
		control := c.int(1)
		length := control >> 5
		if length == 0 {
			out = append(out, c.take(control+1)...)
			continue
		}
		if length == 7 {
			length += c.int(1)
		}
		from := len(out) - 1 - control&31<<8 - c.int(1)
		if from < 0 {
			return nil, errChunk
		}
		for i := range length + 2 {
			out = append(out, out[from+i])
		}
	}
	return out, c.err
}

func unshuffle(raw []byte, size int) []byte {
	out, count := slices.Clone(raw), len(raw)/size
	for b := 0; b < size && count > 0; b++ {
		for i, v := range raw[b*count:][:count] {
			out[i*size+b] = v
		}
	}
	return out
}

func checksummed(raw []byte) ([]byte, error) {
	if len(raw) < 4 {
		return nil, errChunk
	}
	const modulus = 65535
	content, stored := raw[:len(raw)-4], binary.LittleEndian.Uint32(raw[len(raw)-4:])
	var low, high uint32
	for word := range slices.Chunk(content, 2) {
		if low += uint32(word[0]) << 8; len(word) == 2 {
			low += uint32(word[1])
		}
		low %= modulus
		high = (high + low) % modulus
	}
	if low != stored&0xffff%modulus || high != stored>>16%modulus {
		return nil, errChunk
	}
	return content, nil
}
