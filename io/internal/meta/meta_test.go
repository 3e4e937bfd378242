package meta_test

import (
	"bytes"
	"reflect"
	"testing"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/jpeg"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/png"
	"resolvent/io/internal/sample"
	"resolvent/io/internal/tiff"
)

func TestMetadataSurvivesEveryFormat(t *testing.T) {
	want, p := sample.Photograph(), sample.Photograph()
	for _, format := range []struct {
		encode sample.Encoder
		decode sample.Decoder
	}{{jpeg.Encode, jpeg.Decode}, {tiff.Encode, tiff.Decode}, {png.Encode, png.Decode}} {
		var err error
		if p, err = format.decode(sample.Source(t, sample.Bytes(t, format.encode, p))); err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(p.EXIF, want.EXIF) || !bytes.Equal(p.Profile, want.Profile) || !bytes.Equal(p.XMP, want.XMP) ||
			p.Resolution != want.Resolution || !p.Camera || p.Notes != nil {
			t.Fatalf("got %+v", p)
		}
		p.White = 1
	}
}

func TestATurnIsRecordedEverywhere(t *testing.T) {
	p := sample.Photograph()
	p.Orientation = 6
	p.TurnUpright()
	var d meta.Data
	d.ReadEXIF(p.EXIFBlock())
	if d.Orientation != 1 || d.Resolution.X[0] != 60 || d.EXIF[1].Fields[1].Tag != ifd.EXIFHeight || string(p.XMP) != `<x tiff:Orientation="1"/>` {
		t.Errorf("got %+v and %s", d, p.XMP)
	}
}

func TestATurnExchangesTheSpacings(t *testing.T) {
	p := sample.Photograph()
	p.Orientation, p.Spacing = 6, [3]float64{1, 2, 3}
	if p.TurnUpright(); p.Spacing != [3]float64{2, 1, 3} {
		t.Errorf("got %v", p.Spacing)
	}
}

func TestResolutionInOtherUnits(t *testing.T) {
	if x, y, ok := meta.NewResolution(300, 72, 1, meta.Inch).Per(100, 1<<20); x != 11811 || y != 2835 || !ok {
		t.Errorf("got %d by %d a metre", x, y)
	}
	for _, r := range []meta.Resolution{meta.NewResolution(25, 25, 4, meta.NoUnit), meta.NewResolution(1<<20, 1, 1, meta.Inch), {}} {
		if x, _, ok := r.Per(2.54, 65535); ok {
			t.Errorf("%v passed as %d", r, x)
		}
	}
}

func FuzzEXIF(f *testing.F) {
	f.Add(sample.Photograph().EXIFBlock())
	f.Fuzz(func(t *testing.T, block []byte) {
		var first, second meta.Data
		first.ReadEXIF(block)
		if second.ReadEXIF(first.EXIFBlock()); !bytes.Equal(unpinned(first), unpinned(second)) {
			t.Fatalf("%+v came back as %+v", first, second)
		}
	})
}

func unpinned(d meta.Data) []byte {
	d.EXIF = meta.Without(d.EXIF, ifd.MakerNote)
	return d.EXIFBlock()
}
