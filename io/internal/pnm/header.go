package pnm

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"resolvent/io/internal/reading"
)

var magic = regexp.MustCompile(`^P([1-6fF]\s+[#\d]|[1-6]#|7\s+[#A-Z])`)

// Recognises reports whether src is a PBM, PGM, PPM, PAM or PFM file.
func Recognises(src reading.Source) bool { return magic.MatchString(src.Head(64)) }

type header struct {
	kind                     byte // follows the P
	rows, cols, samples, top int
	bigEndian                bool // of floating point
}

func (h header) isBitmap() bool { return h.kind == '1' || h.kind == '4' }
func (h header) isText() bool   { return h.kind <= '3' }
func (h header) isFloat() bool  { return h.kind == 'f' || h.kind == 'F' }

// scanner reads words. After an error it gives empty ones, and keeps the first error.
type scanner struct {
	*bufio.Reader
	err error
}

// word reads up to limit characters, and the one blank that ends them.
func (s *scanner) word(limit int) string {
	word := make([]byte, 0, 32)
	for s.err == nil && len(word) < limit {
		b, err := s.ReadByte()
		if b == '#' {
			for err == nil && b != '\n' && b != '\r' {
				b, err = s.ReadByte()
			}
		}
		switch {
		case err == nil && b > ' ':
			word = append(word, b)
		case len(word) > 0:
			return string(word)
		default:
			s.err = err
		}
	}
	return string(word)
}

func (s *scanner) number(limit, top int) int {
	word := s.word(limit)
	n, err := strconv.Atoi(word)
	if s.err == nil && (err != nil || n < 0 || n > top) {
		s.err = fmt.Errorf("%w: %q is not a number from 0 to %d", reading.ErrDamaged, word, top)
	}
	return n
}

const longestWord = 32

func readHeader(s *scanner) (header, error) {
	h := header{kind: s.word(2)[1], samples: 1, top: 1}
	size := func() int { return s.number(longestWord, math.MaxInt32) }
	if h.kind == '7' {
		fields := map[string]*int{"WIDTH": &h.cols, "HEIGHT": &h.rows, "DEPTH": &h.samples, "MAXVAL": &h.top}
		for word := ""; word != "ENDHDR" && s.err == nil; word = s.word(longestWord) {
			if field := fields[word]; field != nil {
				*field = size()
			} else if strings.HasPrefix(word, "CMYK") || h.samples > 4 {
				return h, errors.New("PAM other than grey or RGB is not supported: save it as TIFF")
			}
		}
	} else {
		h.cols, h.rows = size(), size()
	}
	if strings.IndexByte("36F", h.kind) >= 0 {
		h.samples = 3
	}
	if h.isFloat() {
		scale, _ := strconv.ParseFloat(s.word(longestWord), 64)
		if h.bigEndian = scale > 0; scale == 0 {
			return h, reading.ErrDamaged
		}
	} else if !h.isBitmap() && h.kind != '7' {
		h.top = size()
	}
	if s.err == nil && (h.top < 1 || h.top > math.MaxUint16 || h.samples > 4) {
		return h, reading.ErrDamaged
	}
	return h, s.err
}
