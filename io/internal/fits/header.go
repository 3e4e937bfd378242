// Package fits reads and writes the images of astronomy's Flexible Image Transport System.
package fits

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/reading"
)

const (
	cardSize  = 80
	blockSize = 36 * cardSize
	maxAxes   = 8
)

// Recognises reports whether src is a FITS file.
func Recognises(src reading.Source) bool { return src.Begins("SIMPLE  =") }

// header is the cards of one unit, up to END.
type header []string

// readHeader reads the header at an offset, and returns where its data start.
func readHeader(src reading.Source, at int64) (h header, data int64, err error) {
	block := make([]byte, blockSize)
	for len(h)*cardSize < meta.MaxBytes {
		if _, err := src.ReadAt(block, at); err != nil {
			return nil, 0, err
		}
		at += blockSize
		for card := range slices.Chunk(block, cardSize) {
			if keyword(string(card)) == "END" {
				return h, at, nil
			}
			h = append(h, string(card))
		}
	}
	return nil, 0, errors.New("its FITS header has no end")
}

func keyword(card string) string { return strings.TrimRight(card[:8], " ") }

// text returns a keyword's value without its quotes and comment, or "".
func (h header) text(key string) string {
	for _, card := range h {
		if keyword(card) != key || card[8] != '=' {
			continue
		}
		value, end := strings.TrimSpace(card[9:]), "/"
		if quoted, is := strings.CutPrefix(value, "'"); is {
			value, end = quoted, "'"
		}
		value, _, _ = strings.Cut(value, end)
		return strings.TrimSpace(value)
	}
	return ""
}

// number returns a keyword's value: fallback if it is missing, and NaN if it is no number.
func (h header) number(key string, fallback float64) float64 {
	text := h.text(key)
	if text == "" {
		return fallback
	}
	x, err := strconv.ParseFloat(strings.NewReplacer("D", "E", "d", "E").Replace(text), 64)
	if err != nil || math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}

// shape returns the lengths of the axes, the slowest first, and the bytes of the data with their padding.
func (h header) shape() (lengths []int, bytes int64, err error) {
	whole := func(x, most float64) bool { return x >= 0 && x <= most && x == math.Trunc(x) }
	axes, bits, values := h.number("NAXIS", -1), math.Abs(h.number("BITPIX", 0)), 1.0
	if !whole(axes, maxAxes) || !slices.Contains([]float64{8, 16, 32, 64}, bits) {
		return nil, 0, fmt.Errorf("its FITS header is damaged, or has more than %d axes", maxAxes)
	}
	for i := int(axes); i > 0; i-- {
		n := h.number(fmt.Sprint("NAXIS", i), -1)
		if !whole(n, math.MaxInt32) {
			return nil, 0, fmt.Errorf("its FITS header is damaged: NAXIS%d is no length", i)
		}
		lengths, values = append(lengths, int(n)), values*n
	}
	if axes == 0 {
		values = 0
	}
	size := bits / 8 * h.number("GCOUNT", 1) * (values + h.number("PCOUNT", 0))
	if !whole(size, 1<<56) {
		return nil, 0, reading.ErrDamaged
	}
	return lengths, (int64(size) + blockSize - 1) / blockSize * blockSize, nil
}

// storage matches the keywords that say how the pixels are stored, or that hold for the source's values alone.
var storage = regexp.MustCompile(`^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|EXTEND|NEXTEND|INHERIT|PCOUNT|GCOUNT|BSCALE|BZERO|BLANK|DATAMIN|DATAMAX|CHECKSUM|DATASUM)$`)

// kept returns an image's other cards, after those of the primary header that it does not repeat.
func (h header) kept(primary header) []string {
	own := map[string]bool{}
	for _, card := range h {
		own[keyword(card)] = card[8] == '='
	}
	cards := append(slices.DeleteFunc(slices.Clone(primary), func(card string) bool { return own[keyword(card)] }), h...)
	return slices.DeleteFunc(cards, func(card string) bool { return storage.MatchString(keyword(card)) })
}

// card writes a number or a truth value in the fixed format.
func card(key string, value any) string {
	text := fmt.Sprint(value)
	if x, is := value.(float64); is {
		text = strconv.FormatFloat(x, 'G', -1, 64)
	}
	return fmt.Sprintf("%-80s", fmt.Sprintf("%-8s= %20s", key, text))
}

// bottomUp reports whether the first row is the lowest, as is the custom.
func (h header) bottomUp() bool { return h.text("ROWORDER") != "TOP-DOWN" }
