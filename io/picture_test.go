package imageio_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/image/tiff"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// Round trips would hide a mistake that our encoder and decoder share, so both meet other people's code here.
func TestAgreesWithOtherCodecs(t *testing.T) {
	want, theirs := grid.New(1, 3, 5, 6), image.NewRGBA64(image.Rect(0, 0, 6, 5))
	for i := range 30 {
		c := color.RGBA64{R: uint16(2001 * i), G: uint16(65535 - 7*i), B: uint16(i * i), A: 65535}
		theirs.SetRGBA64(i%6, i/6, c)
		want.Re[i], want.Re[30+i], want.Re[60+i] = float32(c.R)/65535, float32(c.G)/65535, float32(c.B)/65535
	}
	deflated := func(w io.Writer, m image.Image) error {
		return tiff.Encode(w, m, &tiff.Options{Compression: tiff.Deflate})
	}
	for name, encode := range map[string]func(io.Writer, image.Image) error{"a.png": png.Encode, "a.tif": deflated} {
		var content bytes.Buffer
		must(t, encode(&content, theirs))
		assertClose(t, load(t, put(t, "misnamed.jpg", content.Bytes())).Grid, want, 0)

		ours, _, err := image.Decode(bytes.NewReader(bytesOf(t, save(t, name, &imageio.File{Grid: want, Depth: 16}))))
		must(t, err)
		for i := range 30 {
			if got := color.RGBA64Model.Convert(ours.At(i%6, i/6)); got != theirs.At(i%6, i/6) {
				t.Fatalf("%s: pixel %d is %v, want %v", name, i, got, theirs.At(i%6, i/6))
			}
		}
	}
}

func TestEXIFTurnsThePictureAndNamesTheCamera(t *testing.T) {
	plain := save(t, "a.jpg", &imageio.File{Grid: ramp(1, 1, 8, 16), Depth: 8})
	stored, content := load(t, plain), bytesOf(t, plain)
	if stored.Camera {
		t.Error("a file without EXIF counts as a camera's")
	}
	// Where the upright pixel (y, x) is stored.
	for orientation, place := range map[byte]func(y, x int) (int, int){
		2: func(y, x int) (int, int) { return y, 15 - x },
		3: func(y, x int) (int, int) { return 7 - y, 15 - x },
		4: func(y, x int) (int, int) { return 7 - y, x },
		5: func(y, x int) (int, int) { return x, y },
		6: func(y, x int) (int, int) { return 7 - x, y },
		7: func(y, x int) (int, int) { return 7 - x, 15 - y },
		8: func(y, x int) (int, int) { return x, 15 - y },
	} {
		exif := slices.Concat([]byte("Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x02"),
			[]byte("\x01\x0f\x00\x02\x00\x00\x00\x04Cam\x00"),
			[]byte{0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0}, make([]byte, 4))
		got := load(t, put(t, "b.jpg", slices.Concat(content[:2], []byte{0xff, 0xe1, 0, byte(2 + len(exif))}, exif, content[2:])))
		want := grid.New(1, 1, 8, 16)
		if orientation >= 5 {
			want.Rows, want.Cols = 16, 8
		}
		for i := range want.Re {
			row, col := place(i/want.Cols, i%want.Cols)
			want.Re[i] = stored.Grid.Re[16*row+col]
		}
		assertClose(t, got.Grid, want, 0)
		if !got.Camera {
			t.Error("the camera was not noticed")
		}
	}
}

func TestTables(t *testing.T) {
	want := &grid.Grid{Frames: 1, Channels: 1, Rows: 2, Cols: 3, Re: []float32{1, 0.5, -2, 0, 1e-3, 6}}
	for _, text := range []string{"1 .5 -2\n0\t1e-3 6", "\ufeff# a PSF\r\n1, 0.5, -2\r\n\r\n0,0.001,6,\r\n", "1;0.5;-2\n0;0.001;6\n"} {
		assertClose(t, load(t, put(t, "a.txt", []byte(text))).Grid, want, 0)
	}
}

// pngOf returns a PNG file of 9 × 10 pixels whose n-th sample is 37n, modulo what its bits hold.
func pngOf(colourType, samples, bits int, interlaced bool) []byte {
	const rows, cols = 9, 10
	passes, method := [][4]int{{0, 0, 1, 1}}, byte(0) // the first row and column, and their steps
	if interlaced {
		passes, method = [][4]int{{0, 0, 8, 8}, {0, 4, 8, 8}, {4, 0, 8, 4}, {0, 2, 4, 4}, {2, 0, 4, 2}, {0, 1, 2, 2}, {1, 0, 2, 1}}, 1
	}
	var pixels bytes.Buffer
	w := zlib.NewWriter(&pixels)
	for _, pass := range passes {
		for y := pass[0]; y < rows; y += pass[2] {
			line, at := make([]byte, 1+2*samples*cols), 8 // after the byte that names no filter
			for x := pass[1]; x < cols; x += pass[3] {
				for i := range samples * bits {
					value := 37 * ((y*cols+x)*samples + i/bits)
					line[at/8] |= byte(value>>(bits-1-i%bits)&1) << (7 - at%8)
					at++
				}
			}
			_, _ = w.Write(line[:(at+7)/8])
		}
	}
	_ = w.Close()
	file := []byte("\x89PNG\r\n\x1a\n")
	chunk := func(kind string, data ...byte) {
		body := append([]byte(kind), data...)
		file = binary.BigEndian.AppendUint32(append(binary.BigEndian.AppendUint32(file, uint32(len(data))), body...), crc32.ChecksumIEEE(body))
	}
	chunk("IHDR", 0, 0, 0, cols, 0, 0, 0, rows, byte(bits), byte(colourType), 0, 0, method)
	if colourType == 3 { // a palette of even steps of grey
		var palette []byte
		for i := range 3 << bits {
			palette = append(palette, byte(i/3*255/(1<<bits-1)))
		}
		chunk("PLTE", palette...)
	}
	chunk("IDAT", pixels.Bytes()...)
	chunk("IEND")
	return file
}

func TestEveryKindOfPNG(t *testing.T) {
	for _, kind := range []struct {
		colourType, colours, alphas int
		bits                        []int
	}{{0, 1, 0, []int{1, 2, 4, 8, 16}}, {2, 3, 0, []int{8, 16}}, {3, 1, 0, []int{1, 2, 4, 8}}, {4, 1, 1, []int{8, 16}}, {6, 3, 1, []int{8, 16}}} {
		for _, bits := range kind.bits {
			samples := kind.colours + kind.alphas
			want := grid.New(1, samples, 9, 10)
			for n := range want.Re {
				want.Plane(0, n%samples)[n/samples] = float32(37*n%(1<<bits)) / float32(int(1)<<bits-1)
			}
			for _, interlaced := range []bool{false, true} {
				file := load(t, put(t, "a.png", pngOf(kind.colourType, samples, bits, interlaced)))
				if file.Grid.Channels != kind.colours || file.Depth != max(bits, 8) {
					t.Fatalf("type %d of %d bits has %d channels of %d", kind.colourType, bits, file.Grid.Channels, file.Depth)
				}
				if file.Alpha != nil {
					file.Grid.Channels, file.Grid.Re = file.Grid.Channels+1, append(file.Grid.Re, file.Alpha.Re...)
				}
				assertClose(t, file.Grid, want, 0)
			}
		}
	}
}

// PngSuite holds every kind of PNG twice, interlaced and not.
func TestPngSuite(t *testing.T) {
	const folder = "../../shared/data/formats"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the public test files are not here")
	}
	interlaced, _ := filepath.Glob(filepath.Join(folder, "basi*.png"))
	if len(interlaced) == 0 {
		t.Fatal("PngSuite is missing")
	}
	for _, path := range interlaced {
		twin := filepath.Join(folder, "basn"+filepath.Base(path)[4:])
		assertClose(t, load(t, path).Grid, load(t, twin).Grid, 0)
	}
}
