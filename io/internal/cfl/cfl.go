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
)

// The extensions of a pair.
const (
	DataExt   = ".cfl"
	HeaderExt = ".hdr"
)

// coilDim follows the three dimensions of space. Map sets, echoes, times and slices come after it.
const (
	coilDim  = 3
	sliceDim = 13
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
func Recognises(src raster.Source) bool { return strings.EqualFold(filepath.Ext(src.Name()), DataExt) }

// Open reads the header beside src.
func Open(src raster.Source) (*array.Array, error) {
	path := src.Name()[:len(src.Name())-len(DataExt)] + HeaderExt
	shape, err := readHeader(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("its header %s is missing", filepath.Base(path))
	} else if err != nil {
		return nil, fmt.Errorf("its header %s: %s", filepath.Base(path), err.Error())
	}
	if err := src.Holds(8, shape...); err != nil {
		return nil, err
	}
	size := int64(8)
	for _, n := range shape {
		size *= int64(n)
	}
	if size != src.Size {
		return nil, fmt.Errorf("it has %d bytes, but its header %s describes %d", src.Size, filepath.Base(path), size)
	}
	number := raster.Number{Kind: raster.Floating, Size: 4}
	return &array.Array{Data: src, Shape: shape, Fortran: true, Number: number, Complex: true, Axes: axes(shape)}, nil
}

// readHeader returns the dimensions up to the last one longer than 1, but at least those of space.
func readHeader(path string) ([]int, error) {
	src, err := raster.Open(path)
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

// axes takes the image from the dimensions of space that are longer than 1. Three may be a volume or slices.
// It returns nil if the coils are too many to be that: BART's Python interface writes an array in whatever order it has.
func axes(shape []int) []array.Axis {
	if len(shape) > coilDim && shape[coilDim] > max(32, 2*slices.Sorted(slices.Values(shape[:coilDim]))[1]) {
		return nil
	}
	all := slices.Repeat([]array.Axis{array.Frame}, len(shape))
	switch 1 {
	case shape[2]:
		all[0], all[1] = array.Row, array.Col
	case shape[0]:
		all[1], all[2] = array.Row, array.Col
	case shape[1]:
		all[0], all[2] = array.Row, array.Col
	default:
		all[0], all[1], all[2] = array.Open, array.Open, array.Open
	}
	if len(all) > coilDim {
		all[coilDim] = array.Channel
	}
	return all
}

// EncodeHeader puts the frames in BART's dimension of slices, but two frames of several coils in that of sets of maps.
func EncodeHeader(w io.Writer, p *raster.Picture) error {
	g := p.Grid
	skipped := ""
	if g.Frames > 2 || g.Frames == 2 && g.Channels == 1 {
		skipped = strings.Repeat("1 ", sliceDim-coilDim-1)
	}
	_, err := fmt.Fprintf(w, "# Dimensions\n%d %d 1 %d %s%d\n", g.Rows, g.Cols, g.Channels, skipped, g.Frames)
	return err
}

// Encode writes the data. That of a real grid gets imaginary parts of zero.
func Encode(w io.Writer, p *raster.Picture) error {
	g := p.Grid
	raw := make([]byte, 8*g.Rows)
	for plane := 0; plane < len(g.Re); plane += g.Rows * g.Cols {
		for col := range g.Cols {
			for row := range g.Rows {
				at := plane + row*g.Cols + col
				binary.LittleEndian.PutUint32(raw[8*row:], math.Float32bits(g.Re[at]))
				if g.Im != nil {
					binary.LittleEndian.PutUint32(raw[8*row+4:], math.Float32bits(g.Im[at]))
				}
			}
			if _, err := w.Write(raw); err != nil {
				return err
			}
		}
	}
	return nil
}
