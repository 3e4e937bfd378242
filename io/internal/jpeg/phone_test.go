package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/sample"
)

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	content, err := os.ReadFile("testdata/" + name + ".jpg")
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func read(t *testing.T, content []byte) *raster.Picture {
	t.Helper()
	p, err := Decode(sample.Source(t, content))
	if err != nil {
		t.Fatal(err)
	}
	p.White = 1
	return p
}

func TestRestartsChangeNoPixel(t *testing.T) {
	want := read(t, fixture(t, "plain"))
	for _, name := range []string{"progressive-rows", "progressive-blocks", "sequential"} {
		content := fixture(t, name)
		if !slices.Equal(read(t, content).Grid.Re, want.Grid.Re) {
			t.Errorf("%s differs from the plain file", name)
		}
		lost := bytes.LastIndex(content, []byte{0xff, firstRestart})
		for _, broken := range [][]byte{content[:len(content)/2], slices.Concat(content[:lost], content[lost+2:])} {
			if _, err := Decode(sample.Source(t, broken)); !errors.Is(err, reading.ErrDamaged) {
				t.Errorf("%s, broken: got %v", name, err)
			}
		}
	}
}

func TestChromaIsAsFineAsTheSources(t *testing.T) {
	stripes := raster.New(1, 3, 19, 21, 8, false)
	stripes.White = 1
	for i := range 19 * 21 {
		stripes.Grid.Plane(0, i%21%2*2)[i] = 0.8 // red and blue
	}
	again := read(t, sample.Bytes(t, Encode, read(t, sample.Bytes(t, Encode, stripes))))
	for i, v := range again.Grid.Re {
		if math.Abs(float64(v-stripes.Grid.Re[i])) > 0.05 {
			t.Fatalf("value %d is %g, not %g", i, v, stripes.Grid.Re[i])
		}
	}
	img, err := jpeg.Decode(bytes.NewReader(sample.Bytes(t, Encode, read(t, fixture(t, "plain")))))
	if err != nil || img.(*image.YCbCr).SubsampleRatio != image.YCbCrSubsampleRatio420 {
		t.Errorf("4:2:0 did not stay so: %v", err)
	}
}

const motionPhoto = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" xmlns:GCamera="http://ns.google.com/photos/1.0/camera/"
 xmlns:Container="http://ns.google.com/photos/1.0/container/" xmlns:xmp="http://ns.adobe.com/xap/1.0/"
 hdrgm:Version="1.0" GCamera:MotionPhoto="1" xmp:Rating="5"><Container:Directory>video/mp4</Container:Directory></rdf:Description></rdf:RDF></x:xmpmeta>`

// ultraHDR returns a file with a gain map whose left half is white, and then a video.
func ultraHDR(t testing.TB) (content, gainMap []byte) {
	m := raster.New(1, 1, 8, 16, 8, false)
	for i := range m.Grid.Re {
		m.Grid.Re[i] = float32(1 - i%16/8)
	}
	m.White, m.XMP = 1, []byte(`<x xmlns:hdrgm="`+meta.GainMapSpace+`" hdrgm:GainMapMax="2.5"/>`)
	p := sample.Photograph()
	p.XMP, gainMap = []byte(motionPhoto), sample.Bytes(t, Encode, m)
	return slices.Concat(sample.Bytes(t, Encode, p), gainMap, []byte("\x00\x00\x00\x18ftypmp42")), gainMap
}

// indexed finds the second picture as a viewer does.
func indexed(t *testing.T, content []byte) []byte {
	t.Helper()
	_, rest, _ := bytes.Cut(content, []byte("MPF\x00"))
	index, err := ifd.First(io.NewSectionReader(bytes.NewReader(rest), 0, int64(len(rest))))
	if err != nil {
		t.Fatal(err)
	}
	entries := index.Field(0xb002).Data
	size, second := binary.BigEndian.Uint32(entries[20:]), rest[binary.BigEndian.Uint32(entries[24:]):]
	if len(second) != int(size) || int(binary.BigEndian.Uint32(entries[4:])+size) != len(content) || !bytes.Contains(content, fmt.Appendf(nil, `Item:Length="%d"`, size)) {
		t.Errorf("the lengths do not match a gain map of %d bytes", len(second))
	}
	return second
}

func TestAGainMapIsKeptAndTurned(t *testing.T) {
	content, gainMap := ultraHDR(t)
	p := read(t, content)
	saved := sample.Bytes(t, Encode, p)
	if !bytes.Equal(indexed(t, saved), gainMap) || len(p.Notes) != 1 || !strings.Contains(p.Notes[0], "video") {
		t.Errorf("the gain map changed, or the notes are %q", p.Notes)
	}
	for text, want := range map[string]int{"hdrgm:Version": 1, "xmp:Rating": 1, "MotionPhoto": 0, "video/mp4": 0} {
		if got := bytes.Count(saved, []byte(text)); got != want {
			t.Errorf("%s is there %d times", text, got)
		}
	}

	p = read(t, saved)
	p.Orientation = 8 // the left goes to the bottom
	p.TurnUpright()
	turned := indexed(t, sample.Bytes(t, Encode, p))
	if g := read(t, turned).Grid; g.Rows != 16 || g.Re[0] > 0.01 || g.Re[15*8] < 0.99 || !bytes.Contains(turned, []byte(`GainMapMax="2.5"`)) || p.Notes != nil {
		t.Errorf("got %v, with the notes %q", g, p.Notes)
	}
}

func TestAGainMapThatIsLostIsNotAnnounced(t *testing.T) {
	content, gainMap := ultraHDR(t)
	cut, cropped := read(t, content[:len(content)-len(gainMap)/2]), read(t, content)
	cropped.Grid, cropped.Notes = raster.New(1, 3, 2, 2, 8, false).Grid, nil
	if lost := cropped.NotIn(meta.Common); !slices.Equal(lost, []string{"HDR gain map"}) {
		t.Errorf("a PNG would lose %q", lost)
	}
	for _, p := range []*raster.Picture{cut, cropped} {
		if saved := sample.Bytes(t, Encode, p); bytes.Contains(saved, []byte("hdrgm:Version")) || len(split(saved).trailer) > 0 || len(p.Notes) != 1 {
			t.Errorf("it is still announced, or the notes are %q", p.Notes)
		}
	}
}
