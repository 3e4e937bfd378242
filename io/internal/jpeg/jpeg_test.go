package jpeg

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/sample"
)

func TestLargeMetadata(t *testing.T) {
	p := sample.Photograph()
	p.Profile = append(p.Profile, bytes.Repeat([]byte("0123456"), 30_000)...)
	p.IPTC, p.Comments, p.XMP = []byte("\x1c\x02\x05\x00\x04Moon"), [][]byte{[]byte("one"), []byte("two")}, make([]byte, 70_000)
	p.EXIF[1].Fields[0] = ifd.Field{Tag: ifd.MakerNote, Type: ifd.Undefined, Data: make([]byte, 70_000)}
	got, err := Decode(sample.Source(t, sample.Bytes(t, Encode, p)))
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(got.Profile, p.Profile) || !bytes.Equal(got.IPTC, p.IPTC) || !reflect.DeepEqual(got.Comments, p.Comments) || !got.Camera {
		t.Error("something that fits was lost")
	}
	if len(p.Notes) != 2 || !strings.Contains(p.Notes[0], "maker") || !strings.Contains(p.Notes[1], "XMP") {
		t.Errorf("got the notes %q", p.Notes)
	}
}

func FuzzDecode(f *testing.F) {
	p := sample.Photograph()
	p.IPTC, p.Comments = []byte("caption"), [][]byte{[]byte("remark")}
	f.Add(sample.Bytes(f, Encode, p))
	f.Add(fixture(f, "progressive-blocks"))
	content, _ := ultraHDR(f)
	f.Add(content)
	sample.Fuzz(f, Recognises, Decode, Encode)
}
