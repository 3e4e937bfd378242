// Package npy reads and writes NumPy's array files.
package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

const (
	magic     = "\x93NUMPY"
	maxHeader = 1 << 16
)

var errDamaged = errors.New("the NumPy header is damaged")

// The header is a Python dictionary with these three keys.
var (
	descrKey = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z])(\d*)`)
	orderKey = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	partsKey = regexp.MustCompile(`'descr': \[\('r(?:e|eal)?', '([<>|])([fi])(\d)'\), \('i(?:m|mag)?', '(\S+)'\)\]`)
	shapeKey = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
)

// Recognises reports whether src is a .npy file.
func Recognises(src reading.Source) bool { return src.Begins(magic) }

// Open reads the header of any version of the format.
func Open(src reading.Source) (*array.Array, error) { return open(src, src.Size) }

// typeError is a valid array of something other than numbers.
type typeError struct{ error }

func open(data io.ReaderAt, size int64) (*array.Array, error) {
	head := make([]byte, 12)
	if _, err := data.ReadAt(head, 0); err != nil {
		return nil, err
	}
	var start, length int64
	switch version := head[len(magic)]; {
	case string(head[:len(magic)]) != magic:
		return nil, errDamaged
	case version == 1:
		start, length = 10, int64(binary.LittleEndian.Uint16(head[8:]))
	case version == 2 || version == 3:
		start, length = 12, int64(binary.LittleEndian.Uint32(head[8:]))
	default:
		return nil, fmt.Errorf("version %d of the NumPy format is not supported", version)
	}
	if length > maxHeader {
		return nil, errDamaged
	}
	text, end := make([]byte, length), start+length
	if _, err := data.ReadAt(text, start); err != nil {
		return nil, err
	}
	a, err := parseHeader(string(text))
	if err != nil {
		return nil, err
	}
	a.Data = io.NewSectionReader(data, end, size-end)
	return a, reading.CheckLength(size-end, float64(a.ValueSize()), a.Shape...)
}

func parseHeader(header string) (*array.Array, error) {
	descr, order, shape := descrKey.FindStringSubmatch(header), orderKey.FindStringSubmatch(header), shapeKey.FindStringSubmatch(header)
	if order == nil || shape == nil {
		return nil, errDamaged
	}
	parts := partsKey.FindStringSubmatch(header) // as h5py gives MATLAB's complex numbers
	if parts != nil && parts[4] == strings.Join(parts[1:4], "") {
		descr = parts
	}
	if descr == nil {
		return nil, typeError{errors.New("it holds records, not plain numbers: save one field")}
	}
	size, _ := strconv.Atoi(descr[3])
	a := &array.Array{
		Fortran: order[1] == "True",
		Complex: parts != nil,
		Number:  stored.Number{Kind: stored.Kind(descr[2][0]), Size: size, BigEndian: descr[1] == ">"},
	}
	if descr[2] == "c" && size%8 == 0 {
		a.Complex, a.Number.Kind, a.Number.Size = true, stored.Floating, size/2
	}
	if !a.Number.Valid() {
		return nil, typeError{fmt.Errorf("its type %q is not supported: save booleans, integers, or real or complex floats", descr[2]+descr[3])}
	}
	for _, field := range strings.Fields(strings.NewReplacer(",", " ", "L", " ").Replace(shape[1])) {
		n, err := strconv.Atoi(field)
		if err != nil {
			return nil, fmt.Errorf("the NumPy header is damaged: an axis has length %.30s", field)
		}
		a.Shape = append(a.Shape, n)
	}
	return a, nil
}

// Encode writes float32 as [frames ×] rows × columns [× channels], and complex64 as [frames ×] [coils ×] rows × columns.
func Encode(w io.Writer, p *raster.Picture) error { return encode(w, p, false) }

// encode with squeeze writes one row as a vector, and one value as a scalar.
func encode(w io.Writer, p *raster.Picture, squeeze bool) error {
	g := p.Grid
	frames, channels, image := optional(g.Frames), optional(g.Channels), []int{g.Rows, g.Cols}
	if squeeze && len(g.Re) == g.Cols {
		image = optional(g.Cols)
	}
	if g.Im == nil {
		if _, err := w.Write(header("<f4", slices.Concat(frames, image, channels))); err != nil {
			return err
		}
		return p.WriteRows(w)
	}
	if _, err := w.Write(header("<c8", slices.Concat(frames, channels, image))); err != nil {
		return err
	}
	raw := make([]byte, 8*g.Cols)
	for at := 0; at < len(g.Re); at += g.Cols {
		stored.Encode(raw, g.Re[at:at+g.Cols], 2, stored.Float, 1)
		stored.Encode(raw[4:], g.Im[at:at+g.Cols], 2, stored.Float, 1)
		if _, err := w.Write(raw); err != nil {
			return err
		}
	}
	return nil
}

func optional(length int) []int {
	if length == 1 {
		return nil
	}
	return []int{length}
}

// header is in version 1.0, padded so that the data starts on a multiple of 64 bytes.
func header(descr string, shape []int) []byte {
	tuple := strings.ReplaceAll(reading.Shape(shape), " ×", ",")
	if len(shape) == 1 {
		tuple += ","
	}
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", descr, tuple)
	text += strings.Repeat(" ", 63-(10+len(text))%64) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(text))), text...)
}
