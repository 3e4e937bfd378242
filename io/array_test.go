package imageio_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// npy builds a file as NumPy's documentation lays it out.
func npy(descr, fortran, shape string, values any) []byte {
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	content, err := binary.Append(npyHeader("'"+descr+"'", fortran, shape), order, values)
	if err != nil {
		panic(err)
	}
	return content
}

func npyHeader(descr, fortran, shape string) []byte {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': (%s), }\n", descr, fortran, shape)
	return append([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, byte(len(header)), 0}, header...)
}

func TestNumPyTypes(t *testing.T) {
	for descr, c := range map[string]struct {
		stored any
		re, im []float32
	}{
		"|b1":  {[]bool{true, false}, []float32{1, 0}, nil},
		"|u1":  {[]uint8{255, 51}, []float32{1, 0.2}, nil},
		">u2":  {[]uint16{65535, 13107}, []float32{1, 0.2}, nil},
		"<i2":  {[]int16{-300, 7}, []float32{-300, 7}, nil},
		">i8":  {[]int64{-1 << 40, 7}, []float32{-1 << 40, 7}, nil},
		"<f2":  {[]uint16{0x3c00, 0xc100}, []float32{1, -2.5}, nil},
		">f4":  {[]float32{1.5, -2}, []float32{1.5, -2}, nil},
		"<f8":  {[]float64{1.5, -2}, []float32{1.5, -2}, nil},
		"<c8":  {[]complex64{1 + 2i, 3 - 4i}, []float32{1, 3}, []float32{2, -4}},
		">c16": {[]complex128{1 + 2i, 3 - 4i}, []float32{1, 3}, []float32{2, -4}},
	} {
		got := load(t, put(t, "a.npy", npy(descr, "False", "1, 2", c.stored))).Grid
		if !slices.Equal(got.Re, c.re) || !slices.Equal(got.Im, c.im) {
			t.Errorf("%s: got %v", descr, got)
		}
	}
}

func TestAxes(t *testing.T) {
	for _, c := range []struct {
		descr, fortran, shape, axes string
		size, stride                [4]int // of frame, channel, row and column; the strides are those in the file
	}{
		{"<f4", "True", "5, 6", "", [4]int{1, 1, 5, 6}, [4]int{0, 0, 1, 5}},
		{"<f4", "False", "5, 6", "col,row", [4]int{1, 1, 6, 5}, [4]int{0, 0, 1, 6}},
		{"<f4", "False", "5, 6, 3", "", [4]int{1, 3, 5, 6}, [4]int{0, 1, 18, 3}},
		{"<f4", "False", "3, 5, 6", "", [4]int{3, 1, 5, 6}, [4]int{30, 0, 6, 1}},
		{"<f4", "False", "3, 1, 5, 6", "channel,row,col", [4]int{1, 3, 5, 6}, [4]int{0, 30, 6, 1}},
		{"<c8", "False", "4, 5, 6", "", [4]int{1, 4, 5, 6}, [4]int{0, 30, 6, 1}},
		{"<c8", "False", "5, 6, 4", "", [4]int{1, 4, 5, 6}, [4]int{0, 1, 24, 4}},
		{"<c8", "True", "70, 80, 4, 2", "", [4]int{2, 4, 70, 80}, [4]int{22400, 5600, 1, 70}},
		{"<c8", "False", "4, 70, 3, 80", "coil,row,slice,col", [4]int{3, 4, 70, 80}, [4]int{80, 16800, 240, 1}},
	} {
		t.Run(c.shape+" "+c.axes, func(t *testing.T) {
			want, parts := grid.New(c.size[0], c.size[1], c.size[2], c.size[3]), 1
			if c.descr == "<c8" {
				want.Im, parts = make([]float32, len(want.Re)), 2
			}
			stored := make([]float32, parts*len(want.Re))
			for i := range want.Re {
				at := 0
				for axis, rest := 3, i; axis >= 0; axis, rest = axis-1, rest/c.size[axis] {
					at += rest % c.size[axis] * c.stride[axis]
				}
				want.Re[i], stored[parts*at] = float32(i), float32(i)
			}
			path, last := put(t, "a.npy", npy(c.descr, c.fortran, c.shape, stored)), want.Frames-1
			whole, err := imageio.Read(path, imageio.Options{Axes: c.axes})
			must(t, err)
			assertClose(t, whole.Grid, want, 0)
			if guessed := c.axes == "" && strings.Count(c.shape, ",") > 1; guessed != (len(whole.Notes) == 1) {
				t.Errorf("got the notes %q, want one exactly if the axes were guessed", whole.Notes)
			}
			one, err := imageio.Read(path, imageio.Options{Axes: c.axes, Slice: &last})
			must(t, err)
			assertClose(t, one.Grid, want.Frame(last), 0)
		})
	}
}

func TestBARTPair(t *testing.T) {
	data, err := binary.Append(nil, binary.LittleEndian, []complex64{1, 4, 2, 5, 3, 6i})
	must(t, err)
	want := &grid.Grid{Frames: 1, Channels: 1, Rows: 2, Cols: 3, Re: []float32{1, 2, 3, 4, 5, 0}, Im: []float32{0, 0, 0, 0, 0, 6}}
	stem := strings.TrimSuffix(put(t, "k.cfl", data), ".cfl")
	for _, header := range []string{
		"# Dimensions\n2 3\n# Creator\nBART\n", "\ufeff# Dimensions\r\n1 2 3 1 1 1 1 1 \r\n", "# Dimensions\r2 1 3 1",
		"\xff\xfe" + strings.Join(strings.Split("# Dimensions\n2 3", ""), "\x00") + "\x00",
	} {
		must(t, os.WriteFile(stem+".hdr", []byte(header), 0o600))
		for _, name := range []string{stem, stem + ".cfl", stem + ".hdr"} {
			file := load(t, name)
			assertClose(t, file.Grid, want, 0)
			if file.Path != stem+".cfl" || imageio.Locate(name) != file.Path {
				t.Errorf("%s leads to %s", name, file.Path)
			}
		}
	}
	for header, cause := range map[string]string{
		"# Dimensions\n2 2\n":   "describes 32",
		"# Dimensions\n99 99\n": "cut short",
		"# Dimensions\n2 x\n":   "not a dimension",
		"2 3\n":                 "Dimensions",
	} {
		must(t, os.WriteFile(stem+".hdr", []byte(header), 0o600))
		_, err := imageio.Read(stem, imageio.Options{})
		assertError(t, err, stem+".cfl", cause)
	}
}
