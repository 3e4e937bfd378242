package imageio_test

import (
	"bytes"
	"compress/zlib"
	"os"
	"slices"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// These build a Level 5 file as "MAT-File Format" lays it out.

func element(kind uint32, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(pack([]uint32{kind, uint32(len(body))}), body, make([]byte, -len(body)&7))
}

func matrix(name string, flags uint32, shape []int32, parts ...[]byte) []byte {
	return element(14, element(6, pack([]uint32{flags, 0})), element(5, pack(shape)), element(1, []byte(name)), slices.Concat(parts...))
}

func structure(name, field string, value []byte) []byte {
	return matrix(name, 2, []int32{1, 1}, element(5, pack(int32(len(field)+1))), element(1, []byte(field+"\x00")), value)
}

func compressed(t testing.TB, variable []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, err := w.Write(variable)
	must(t, err)
	must(t, w.Close())
	return element(15, packed.Bytes())[:8+packed.Len()]
}

func matFile(variables ...[]byte) []byte {
	return slices.Concat(bytes.Repeat([]byte(" "), 124), []byte("\x00\x01IM"), slices.Concat(variables...))
}

// workspace has its doubles packed as integers, differently for the two parts, as MATLAB does.
func workspace(t testing.TB) []byte {
	raw := matrix("", 0x806, []int32{2, 3}, element(2, []byte{1, 4, 2, 5, 3, 200}), element(3, pack([]int16{0, 0, 0, 0, 0, -7})))
	return matFile(
		matrix("title", 4, []int32{1, 2}, element(16, []byte("T1"))),
		compressed(t, structure("scan", "raw", raw)),
		matrix("list", 1, []int32{1, 1}, matrix("", 9, []int32{1, 2}, element(2, []byte{255, 51}))),
		matrix("thin", 5, []int32{2, 2}),
	)
}

func row(values ...float32) *grid.Grid {
	return &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: len(values), Re: values}
}

func TestMATLAB(t *testing.T) {
	path := put(t, "a.mat", workspace(t))
	want := &grid.Grid{Frames: 1, Channels: 1, Rows: 2, Cols: 3, Re: []float32{1, 2, 3, 4, 5, 200}, Im: []float32{0, 0, 0, 0, 0, -7}}
	for name, want := range map[string]*grid.Grid{"": want, "scan.raw": want, "list{1}": row(1, 0.2)} {
		file, err := imageio.Read(path, imageio.Options{Var: name})
		must(t, err)
		assertClose(t, file.Grid, want, 0)
	}
	for name, cause := range map[string]string{"thin": "sparse", "title": `but "scan.raw" (2 × 3, complex)`} {
		_, err := imageio.Read(path, imageio.Options{Var: name})
		assertError(t, err, path, cause)
	}
}

func TestMATLABShapesAndArraysOfStructs(t *testing.T) {
	doubles := func(name string, shape []int32, values ...float64) []byte {
		return matrix(name, 6, shape, element(9, pack(values)))
	}
	one := func(value float64) []byte { return doubles("", []int32{1, 1}, value) }
	smallWidth := pack([]uint32{4<<16 | 5, 2}) // an element of up to four bytes lies within its tag
	variables := [][]byte{
		doubles("column", []int32{2, 1}, 1, 2),
		doubles("cube", []int32{2, 2, 2}, 1, 4, 3, 2, 5, 7, 6, 8),
		matrix("s", 2, []int32{1, 2}, smallWidth, element(1, []byte("a\x00b\x00")), one(1), one(2), one(3), one(4)),
	}
	for _, content := range [][]byte{matFile(variables...), matFile(compressed(t, variables[0]), compressed(t, variables[1]), compressed(t, variables[2]))} {
		for name, want := range map[string]*grid.Grid{
			"column": {Frames: 1, Channels: 1, Rows: 2, Cols: 1, Re: []float32{1, 2}},
			"cube":   {Frames: 1, Channels: 2, Rows: 2, Cols: 2, Re: []float32{1, 3, 4, 2, 5, 6, 7, 8}},
			"s(1).b": row(2),
			"s(2).a": row(3),
		} {
			file, err := imageio.Read(put(t, "a.mat", content), imageio.Options{Var: name})
			must(t, err)
			assertClose(t, file.Grid, want, 0)
		}
	}
}

func TestMATLABLimitsAndChecksum(t *testing.T) {
	deep := matrix("", 6, []int32{1, 1}, element(2, []byte{1}))
	for range 40 {
		deep = structure("s", "s", deep)
	}
	spoilt := compressed(t, matrix("a", 6, []int32{1, 1}, element(2, []byte{1})))
	spoilt[len(spoilt)-1]++
	for cause, variable := range map[string][]byte{
		"limit of 32 levels":     deep,
		"limit of 100000 arrays": compressed(t, matrix("c", 1, []int32{1, 1}, bytes.Repeat(element(14), 100_001))),
		"not laid out":           matrix("a", 6, []int32{60000, 60000}, element(2, []byte{1})),
		"checksum":               spoilt,
	} {
		path := put(t, "a.mat", matFile(variable))
		_, err := imageio.Read(path, imageio.Options{})
		assertError(t, err, path, cause)
	}
}

func TestFilesThatMATLABWrote(t *testing.T) {
	const folder = "../../shared/data/matlab/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the public test files are absent")
	}
	for _, version := range []string{"v6", "v7", "v7.3"} {
		for _, c := range []struct {
			file, name string
			want       *grid.Grid
		}{
			{"array", "a2x2", &grid.Grid{Frames: 1, Channels: 1, Rows: 2, Cols: 2, Re: []float32{1, 3, 4, 2}}},
			{"array", "a2x1", &grid.Grid{Frames: 1, Channels: 1, Rows: 2, Cols: 1, Re: []float32{1, 2}}},
			{"array", "a2x2x2", &grid.Grid{Frames: 1, Channels: 2, Rows: 2, Cols: 2, Re: []float32{1, 3, 4, 2, 1, 2, 3, 4}}},
			{"complex", "", &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 7, Re: []float32{1, -1, 1, 1, -1, -1, 0}, Im: []float32{0, 0, 1, -1, 1, -1, 1}}},
			{"struct", "s.c", row(1, 2, 3)},
			{"struct", "s2(2).a", row(2)},
		} {
			file, err := imageio.Read(folder+version+"_"+c.file+".mat", imageio.Options{Var: c.name})
			must(t, err)
			assertClose(t, file.Grid, c.want, 0)
		}
	}
}
