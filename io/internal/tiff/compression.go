package tiff

import (
	"bufio"
	oldlzw "compress/lzw"
	"compress/zlib"
	"io"
	"math/bits"

	"golang.org/x/image/ccitt"
	tifflzw "golang.org/x/image/tiff/lzw"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/reading"
)

// Values of the Compression tag.
const (
	uncompressed = 1
	group3       = 3
	group4       = 4
	lzw          = 5
	jpeg         = 7
	deflate      = 8
	packBits     = 32773
	oldDeflate   = 32946
)

var schemes = map[int]struct {
	title     string
	bestRatio float64 // 0 if it is not supported
	predicts  bool
}{
	uncompressed: {"no", 1, false},
	group3:       {"fax", 1 << 16, false},
	group4:       {"fax", 1 << 16, false},
	lzw:          {"LZW", 4096, true},
	jpeg:         {"JPEG", 4096, false},
	deflate:      {"Deflate", reading.BestDeflate, true},
	oldDeflate:   {"Deflate", reading.BestDeflate, true},
	packBits:     {"PackBits", 64, false},

	2: {title: "modified Huffman"}, 6: {title: "old-style JPEG"}, 33003: {title: "JPEG 2000"}, 33005: {title: "JPEG 2000"},
	34712: {title: "JPEG 2000"}, 34925: {title: "LZMA"}, 50000: {title: "Zstandard"}, 50001: {title: "WebP"}, 50002: {title: "JPEG XL"},
}

// decompress returns the rows of a block as they were before compression.
func (p page) decompress(b block) (io.Reader, error) {
	var stored io.Reader = b
	if p.Int(ifd.FillOrder, 1) == 2 {
		stored = bitReversed{b}
	}
	r := bufio.NewReaderSize(stored, int(min(b.Size(), 1<<16)))
	switch p.compression {
	case lzw:
		// Before TIFF 5 the codes were packed as in GIF, which shows in the first one.
		if head, _ := r.Peek(2); len(head) == 2 && head[0] == 0 && head[1]&1 == 1 {
			return oldlzw.NewReader(r, oldlzw.LSB, 8), nil
		}
		return tifflzw.NewReader(r, tifflzw.MSB, 8), nil
	case deflate, oldDeflate:
		return zlib.NewReader(r)
	case packBits:
		return &packBitsReader{r: r}, nil
	case group3, group4:
		kind, rows := ccitt.Group3, b.area.Dy()
		if p.compression == group4 {
			kind = ccitt.Group4
		}
		if p.tiled {
			rows = p.blockRows
		}
		return ccitt.NewReader(r, ccitt.MSB, kind, p.blockCols, rows, &ccitt.Options{Invert: true}), nil
	}
	return r, nil
}

// bitReversed reverses the bits of each byte.
type bitReversed struct{ io.Reader }

func (m bitReversed) Read(dst []byte) (int, error) {
	n, err := m.Reader.Read(dst)
	for i, b := range dst[:n] {
		dst[i] = bits.Reverse8(b)
	}
	return n, err
}

type packBitsReader struct {
	r       *bufio.Reader
	buffer  [128]byte
	pending []byte
}

func (u *packBitsReader) Read(dst []byte) (int, error) {
	for len(u.pending) == 0 {
		code, err := u.r.ReadByte()
		switch {
		case err != nil:
		case code < 128:
			u.pending = u.buffer[:code+1]
			_, err = io.ReadFull(u.r, u.pending)
		case code > 128:
			u.pending = u.buffer[:257-int(code)]
			code, err = u.r.ReadByte()
			for i := range u.pending {
				u.pending[i] = code
			}
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(dst, u.pending)
	u.pending = u.pending[n:]
	return n, nil
}
