package webp

import (
	"encoding/binary"
	"image"
	"strings"
	"testing"

	"resolvent/io/internal/sample"
)

func chunk(kind, data string) string {
	return string(binary.LittleEndian.AppendUint32([]byte(kind), uint32(len(data)))) + data + strings.Repeat("\x00", len(data)%2)
}

// onePixel is lossless and has the colour 1, 2, 3. Each of its five codes has one symbol, so the pixel itself takes no bits.
func onePixel(more string) []byte {
	stream := append([]byte{0x2f}, make([]byte, 13)...)
	at := 8 + 32 + 3
	for _, symbol := range []int{2, 1, 3, 255, 0} {
		for code := 0b101 | symbol<<3 | 1<<11; code > 1; code, at = code>>1, at+1 {
			stream[at/8] |= byte(code&1) << (at % 8)
		}
	}
	return []byte(chunk("RIFF", "WEBP"+chunk("VP8X", string(make([]byte, 10)))+chunk("VP8L", string(stream))+more))
}

var withEXIF = onePixel(chunk("EXIF", string(sample.Photograph().EXIFBlock())))

func TestStillPictureWithMetadata(t *testing.T) {
	sample.Expect(t, Decode, withEXIF, 1, 255, 1, 2, 3)
	if p, err := Decode(sample.Source(t, withEXIF)); err != nil || !p.Camera {
		t.Errorf("got %+v and %v", p, err)
	}
	if _, err := Decode(sample.Source(t, onePixel(chunk("ANIM", "......")))); err == nil || !strings.Contains(err.Error(), "animated") {
		t.Errorf("got %v", err)
	}
}

func TestLossyLevels(t *testing.T) {
	m := image.NewYCbCr(image.Rect(0, 0, 2, 1), image.YCbCrSubsampleRatio420)
	m.Y, m.Cb, m.Cr = []byte{16, 235}, []byte{128}, []byte{128}
	if got := convert(m).Grid.Re; max(got[0], got[2], got[4]) != 0 || min(got[1], got[3], got[5]) < 0.9999 {
		t.Errorf("black and white came as %v", got)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(withEXIF)
	sample.Fuzz(f, Recognises, Decode, nil)
}
