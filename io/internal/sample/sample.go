// Package sample is what the tests of the picture formats share.
package sample

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"os"
	"path/filepath"
	"testing"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
)

// Decoder is that of a format.
type Decoder func(reading.Source) (*raster.Picture, error)

// Encoder is that of a format.
type Encoder func(io.Writer, *raster.Picture) error

// Source returns an open file that holds content.
func Source(t testing.TB, content []byte) reading.Source {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "sample"))
	if err == nil {
		t.Cleanup(func() { file.Close() })
		_, err = file.Write(content)
	}
	if err != nil {
		t.Fatal(err)
	}
	return reading.Source{File: file, Size: int64(len(content))}
}

// Bytes returns p as a file.
func Bytes(t testing.TB, encode Encoder, p *raster.Picture) []byte {
	t.Helper()
	var content bytes.Buffer
	if err := encode(&content, p); err != nil {
		t.Fatal(err)
	}
	return content.Bytes()
}

// Photograph returns a small RGB picture with all the metadata that PNG, JPEG and TIFF share.
func Photograph() *raster.Picture {
	p, order := raster.New(1, 3, 4, 6, 8, false), binary.BigEndian
	for i := range p.Grid.Re {
		p.Grid.Re[i] = float32(3*i) / 255
	}
	p.White, p.Order, p.Resolution = 1, order, meta.NewResolution(120, 60, 1, meta.Centimetre)
	p.Profile, p.XMP = []byte("................RGB and so on"), []byte(`<x tiff:Orientation="6"/>`)
	p.EXIF = []ifd.Field{
		{Tag: ifd.Make, Type: ifd.ASCII, Data: []byte("Camera\x00")},
		{Tag: ifd.EXIF, Fields: []ifd.Field{
			{Tag: ifd.MakerNote, Type: ifd.Undefined, Data: []byte("offsets of its own"), Pinned: 91},
			ifd.Numbers(order, ifd.EXIFWidth, ifd.Long, 6),
		}},
		{Tag: ifd.GPS, Fields: []ifd.Field{ifd.Numbers(order, 2, ifd.Rational, 48, 1, 51, 1, 30, 1)}},
	}
	return p
}

// Expect fails unless content decodes to one frame with these columns, and these values times top: the colours, then any alpha.
func Expect(t *testing.T, decode Decoder, content []byte, cols int, top float32, want ...float32) {
	t.Helper()
	p, err := decode(Source(t, content))
	if err != nil {
		t.Fatal(err)
	}
	got := p.Grid.Re
	if p.Alpha != nil {
		got = append(got, p.Alpha.Re...)
	}
	same := p.Grid.Cols == cols && len(got) == len(want)
	for i := 0; same && i < len(got); i++ {
		same = math.Abs(float64(got[i]-want[i]/top)) < 1e-6
	}
	if !same {
		t.Errorf("got %d columns of %v, want %d of %v over %g", p.Grid.Cols, got, cols, want, top)
	}
}

// Fuzz checks that any bytes give an error or a valid picture, which encode, unless it is nil, can save for decode to read.
func Fuzz(f *testing.F, recognises func(reading.Source) bool, decode Decoder, encode Encoder) {
	src := Source(f, nil)
	read := func(t *testing.T, content []byte) (*raster.Picture, error) {
		if _, err := src.WriteAt(content, 0); err != nil || src.Truncate(int64(len(content))) != nil {
			t.Fatal("the sample cannot be written")
		}
		if src.Size = int64(len(content)); !recognises(src) {
			return nil, reading.ErrDamaged
		}
		return decode(src)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		p, err := read(t, content)
		if err != nil {
			return
		}
		if p.TurnUpright(); p.Grid.Check() != nil || p.Alpha != nil && len(p.Alpha.Re)*p.Grid.Channels != len(p.Grid.Re) {
			t.Fatalf("the picture of %v is not valid", p.Dimensions())
		}
		if p.White = 1; encode != nil && len(p.Grid.Re) < 1<<16 {
			if again, err := read(t, Bytes(t, encode, p)); err != nil || again.Dimensions() != p.Dimensions() {
				t.Fatalf("a picture of %v did not come back: %v", p.Dimensions(), err)
			}
		}
	})
}
