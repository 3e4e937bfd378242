package png

import (
	"bytes"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/sample"
)

func TestBandsJoinUpOnAnyNumberOfCores(t *testing.T) {
	p := raster.New(1, 1, 1100, 1000, 16, false)
	p.White = 1
	for i := range p.Grid.Re {
		p.Grid.Re[i] = float32(1+i*7%65535) / 65535
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := sample.Bytes(t, Encode, p)
	if runtime.GOMAXPROCS(2); !bytes.Equal(one, sample.Bytes(t, Encode, p)) {
		t.Error("the file depends on the number of cores")
	}
	if got, err := Decode(sample.Source(t, one)); err != nil || !slices.Equal(got.Grid.Re, p.Grid.Re) {
		t.Errorf("the pixels changed, or %v", err)
	}
}

func TestTextAndGammaAreKept(t *testing.T) {
	p := sample.Photograph()
	p.Colour, p.Text = [][]byte{[]byte("gAMA\x00\x01\x86\xa0")}, [][]byte{[]byte("tEXtTitle\x00Moon"), []byte("tEXtexif:Orientation\x006")}
	got, err := Decode(sample.Source(t, sample.Bytes(t, Encode, p)))
	if err != nil || !reflect.DeepEqual(got.Colour, p.Colour) || !reflect.DeepEqual(got.Text, p.Text[:1]) {
		t.Errorf("got %+v and %v", got, err)
	}
}

func FuzzChunk(f *testing.F) {
	for _, chunk := range metadataChunks(sample.Photograph()) {
		f.Add(chunk)
	}
	f.Fuzz(func(t *testing.T, chunk []byte) {
		p := raster.New(1, 1, 1, 1, 8, false)
		if p.White = 1; len(chunk) < 4 {
			return
		}
		readChunk(p, chunk)
		if got, err := Decode(sample.Source(t, sample.Bytes(t, Encode, p))); err != nil || !bytes.Equal(got.Profile, p.Profile) {
			t.Fatalf("got %+v and %v", got, err)
		}
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(sample.Bytes(f, Encode, sample.Photograph()))
	sample.Fuzz(f, Recognises, Decode, Encode)
}
