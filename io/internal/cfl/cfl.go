// Package cfl reads and writes BART's pairs of files: complex float32 in column-major order, and a text header.
package cfl

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

// The extensions of a pair.
const (
	DataExt   = ".cfl"
	HeaderExt = ".hdr"
)

var dimensionsLine = regexp.MustCompile(`(?mi)^\s*#\s*Dimensions\s*\n(.*)`)

// DataPath returns the data file of the pair that path names by its header or its stem, else path itself.
func DataPath(path string) string {
	stem, isHeader := strings.CutSuffix(path, HeaderExt)
	if isHeader && exists(path) || !exists(path) && exists(stem+DataExt) {
		return stem + DataExt
	}
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// Recognises goes by the name, as the data has no mark of its own.
func Recognises(src reading.Source) bool { return strings.EqualFold(filepath.Ext(src.Name()), DataExt) }

// Open reads the header beside src.
func Open(src reading.Source) (*array.Array, error) {
	path := src.Name()[:len(src.Name())-len(DataExt)] + HeaderExt
	shape, err := readHeader(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("its header %s is missing", filepath.Base(path))
	} else if err != nil {
		return nil, fmt.Errorf("its header %s: %s", filepath.Base(path), err.Error())
	}
	if err := reading.CheckLength(src.Size, 8, shape...); err != nil {
		return nil, err
	}
	size := int64(8)
	for _, n := range shape {
		size *= int64(n)
	}
	if size != src.Size {
		return nil, fmt.Errorf("it has %d bytes, but its header %s describes %d", src.Size, filepath.Base(path), size)
	}
	number := stored.Number{Kind: stored.Floating, Size: 4}
	a := &array.Array{Data: src, Shape: shape, Fortran: true, Number: number, Complex: true}
	describe(a)
	return a, nil
}

// readHeader returns the dimensions up to the last one longer than 1, but at least those of space.
func readHeader(path string) ([]int, error) {
	src, err := reading.Open(path)
	if err != nil {
		return nil, err
	}
	defer src.Close()
	line := dimensionsLine.FindStringSubmatch(src.Text(1 << 16))
	if line == nil || strings.TrimSpace(line[1]) == "" {
		return nil, errors.New(`there are no "# Dimensions"`)
	}
	var shape []int
	for _, field := range strings.Fields(line[1]) {
		n, err := strconv.Atoi(field)
		if err != nil || n < 1 {
			return nil, fmt.Errorf("%.30q is not a dimension", field)
		}
		shape = append(shape, n)
	}
	shape = append(shape, 1, 1)
	for len(shape) > coilDim && shape[len(shape)-1] == 1 {
		shape = shape[:len(shape)-1]
	}
	return shape, nil
}

// EncodeHeader writes the dimensions. Frames without a meaning are slices, but two of several coils are sets of maps.
func EncodeHeader(w io.Writer, p *raster.Picture) error {
	lengths, _, err := layout(p.Grid, p.Axes)
	if err == nil {
		_, err = fmt.Fprintf(w, "# Dimensions\n%s\n", strings.Trim(fmt.Sprint(lengths), "[]"))
	}
	return err
}

// Encode writes the data. That of a real grid gets imaginary parts of zero.
func Encode(w io.Writer, p *raster.Picture) error {
	g := p.Grid
	lengths, strides, err := layout(g, p.Axes)
	if err != nil {
		return err
	}
	first := max(slices.IndexFunc(lengths, func(n int) bool { return n > 1 }), 0)
	raw := make([]byte, 8*lengths[first])
	for line := range len(g.Re) / lengths[first] {
		at := 0
		for dim := first + 1; dim < len(lengths); dim++ {
			at, line = at+line%lengths[dim]*strides[dim], line/lengths[dim]
		}
		for i := range lengths[first] {
			binary.LittleEndian.PutUint32(raw[8*i:], math.Float32bits(g.Re[at+i*strides[first]]))
			if g.Im != nil {
				binary.LittleEndian.PutUint32(raw[8*i+4:], math.Float32bits(g.Im[at+i*strides[first]]))
			}
		}
		if _, err := w.Write(raw); err != nil {
			return err
		}
	}
	return nil
}
