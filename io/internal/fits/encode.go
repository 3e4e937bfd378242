package fits

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/stored"
)

// encoding is how values are stored: as floating point, or as the integers (value·factor − zero)/scale.
type encoding struct {
	bits                int
	factor, scale, zero float64
	blank               float64 // NaN if no value is missing
}

func encodingOf(p *raster.Picture) encoding {
	e := encoding{bits: -32, factor: 1, scale: 1, blank: math.NaN()}
	switch {
	case p.Depth != stored.Float:
		if e.bits, e.factor = p.Depth, (math.Ldexp(1, p.Depth)-1)/float64(p.White); p.Depth == 16 {
			e.zero = unsignedZero
		}
	case p.Stored.Kind == stored.Signed && p.Stored.Size > 1 && p.Stored.Size <= 4:
		e.bits, e.scale, e.zero = 8*p.Stored.Size, cmp.Or(p.Scale, 1), p.Zero
	case p.Stored.Kind == stored.Unsigned && p.Stored.Size == 4: // of a TIFF, and scaled to 0..1
		e.bits, e.factor, e.zero = 32, 1<<32, 1<<31
	default:
		return e
	}
	if slices.ContainsFunc(p.Grid.Re, func(v float32) bool { return math.IsNaN(float64(v)) }) {
		low, high := e.limits()
		if e.blank = low; p.Scale != 0 && e.bits == 8*p.Stored.Size && p.Gaps.Mark >= low && p.Gaps.Mark <= high {
			e.blank = math.Round(p.Gaps.Mark)
		}
	}
	return e
}

func (e encoding) limits() (low, high float64) {
	if e.bits == 8 {
		return 0, math.MaxUint8
	}
	return -math.Ldexp(1, e.bits-1), math.Ldexp(1, e.bits-1) - 1
}

func (e encoding) append(raw []byte, row []float32) []byte {
	low, high := e.limits()
	for _, v := range row {
		if e.bits < 0 {
			raw = binary.BigEndian.AppendUint32(raw, math.Float32bits(v))
			continue
		}
		n := min(max(math.Round((float64(v)*e.factor-e.zero)/e.scale), low), high)
		switch {
		case math.IsNaN(n):
			n = e.blank
		case n == e.blank: // one step towards the middle
			n += math.Copysign(1, (low+high)/2-n)
		}
		for shift := e.bits - 8; shift >= 0; shift -= 8 {
			raw = append(raw, byte(int64(n)>>shift))
		}
	}
	return raw
}

// Encode writes one image with the source's header. Channels are its third axis.
func Encode(w io.Writer, p *raster.Picture) error {
	g, e := p.Grid, encodingOf(p)
	lengths := []int{g.Cols, g.Rows, g.Channels}
	for _, axis := range slices.Backward(p.Axes.Frames) {
		lengths = append(lengths, axis.Length)
	}
	lengths = append(lengths[:2], slices.DeleteFunc(lengths[2:], func(n int) bool { return n == 1 })...)
	if len(lengths) > maxAxes {
		lengths = []int{g.Cols, g.Rows, g.Channels * g.Frames}
	}
	cards := []string{card("SIMPLE", "T"), card("BITPIX", e.bits), card("NAXIS", len(lengths))}
	for i, n := range lengths {
		cards = append(cards, card(fmt.Sprint("NAXIS", i+1), n))
	}
	if e.scale != 1 || e.zero != 0 {
		cards = append(cards, card("BSCALE", e.scale), card("BZERO", e.zero))
	}
	if !math.IsNaN(e.blank) {
		cards = append(cards, card("BLANK", int64(e.blank)))
	}
	text := strings.Join(slices.Concat(cards, p.Cards), "") + "END"
	if _, err := io.WriteString(w, text+strings.Repeat(" ", padding(len(text)))); err != nil {
		return err
	}

	var raw []byte
	bottomUp := header(p.Cards).bottomUp()
	for line := range len(g.Re) / g.Cols {
		if bottomUp {
			line += g.Rows - 1 - 2*(line%g.Rows)
		}
		raw = e.append(raw[:0], g.Re[line*g.Cols:][:g.Cols])
		if _, err := w.Write(raw); err != nil {
			return err
		}
	}
	_, err := w.Write(make([]byte, padding(len(raw)*(len(g.Re)/g.Cols))))
	return err
}

func padding(size int) int { return (blockSize - size%blockSize) % blockSize }
