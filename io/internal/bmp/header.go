package bmp

import (
	"encoding/binary"
	"fmt"
	"image/color"
	"io"
	"slices"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/reading"
)

const fileHeader, os2Header, infoHeader, v5Header = 14, 12, 40, 124

// Kinds of compression.
const (
	plain      = 0
	runs8      = 1
	runs4      = 2
	masks      = 3
	alphaMasks = 6
)

// Recognises reports whether src is a BMP file.
func Recognises(src reading.Source) bool {
	head := src.Head(fileHeader + 4)
	return len(head) == fileHeader+4 && head[:2] == "BM" && head[fileHeader+1:] == "\x00\x00\x00" &&
		slices.Contains([]byte{os2Header, infoHeader, 52, 56, 64, 108, v5Header}, head[fileHeader])
}

type header struct {
	rows, cols, bits, compression int
	topDown                       bool
	pixels                        int64     // their offset
	masks                         [4]uint32 // of red, green, blue and alpha
	palette                       color.Palette
	resolution                    meta.Resolution
	profile                       []byte
}

func readHeader(src reading.Source) (h header, err error) {
	raw := make([]byte, fileHeader+v5Header+4*256)
	copy(raw, src.Head(len(raw)))
	short := func(at int) int { return int(binary.LittleEndian.Uint16(raw[at:])) }
	long := func(at int) uint32 { return binary.LittleEndian.Uint32(raw[at:]) }
	size, entry := int(raw[fileHeader]), 4
	if h.pixels = int64(long(10)); size == os2Header {
		h.cols, h.rows, h.bits, entry = short(18), short(20), short(24), 3
	} else {
		h.cols, h.rows, h.bits, h.compression = int(int32(long(18))), int(int32(long(22))), short(28), int(long(30))
		h.resolution = meta.NewResolution(long(38), long(42), 100, meta.Centimetre)
	}
	if h.rows < 0 {
		h.rows, h.topDown = -h.rows, true
	}
	switch kind := [2]int{h.compression, h.bits}; kind {
	case [2]int{plain, 1}, [2]int{plain, 2}, [2]int{plain, 4}, [2]int{plain, 8}, [2]int{runs8, 8}, [2]int{runs4, 4}:
		for at := fileHeader + size; int64(at+entry) <= h.pixels && len(h.palette) < 1<<h.bits; at += entry {
			h.palette = append(h.palette, color.NRGBA{raw[at+2], raw[at+1], raw[at], 255})
		}
		if h.palette == nil {
			return h, reading.ErrDamaged
		}
	case [2]int{plain, 16}:
		h.masks = [4]uint32{0x7c00, 0x3e0, 0x1f}
	case [2]int{plain, 24}:
		h.masks = [4]uint32{0xff0000, 0xff00, 0xff}
	case [2]int{plain, 32}:
		h.masks = [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}
	case [2]int{masks, 16}, [2]int{masks, 32}, [2]int{alphaMasks, 16}, [2]int{alphaMasks, 32}:
		if h.masks = [4]uint32{long(54), long(58), long(62)}; size >= 56 || h.compression == alphaMasks {
			h.masks[3] = long(66)
		}
	default:
		return h, fmt.Errorf("BMP of %d bits with compression number %d is not supported: save it as PNG", h.bits, h.compression)
	}
	if length := long(130); size == v5Header && string(raw[70:74]) == "DEBM" && length > 0 && length <= meta.MaxBytes {
		h.profile, err = io.ReadAll(io.NewSectionReader(src, fileHeader+int64(long(126)), int64(length)))
	}
	return h, err
}

// rowBytes includes the padding to four bytes.
func (h header) rowBytes() int { return (h.cols*h.bits + 31) / 32 * 4 }

// row returns the place in the picture of the i-th stored row.
func (h header) row(i int) int {
	if h.topDown {
		return i
	}
	return h.rows - 1 - i
}
