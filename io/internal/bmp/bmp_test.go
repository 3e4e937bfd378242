package bmp

import (
	"encoding/binary"
	"testing"

	"resolvent/io/internal/sample"
)

// file has three columns. Its table is the palette or the masks.
func file(rows, bits, compression int32, table, pixels string) []byte {
	content := []byte("BM")
	for _, v := range []int32{0, 0, fileHeader + infoHeader + int32(len(table)), infoHeader, 3, rows, 1 | bits<<16, compression, 0, 0, 0, 0, 0} {
		content = binary.LittleEndian.AppendUint32(content, uint32(v))
	}
	return append(content, table+pixels...)
}

const greys = "\x00\x00\x00\x00\x01\x01\x01\x00\x02\x02\x02\x00"

var kinds = map[string]struct {
	content []byte
	top     float32
	want    []float32
}{
	"bottom up":    {file(2, 4, plain, greys, "\x01\x20\x00\x00\x22\x10\x00\x00"), 255, []float32{2, 2, 1, 0, 1, 2}},
	"top down":     {file(-2, 1, plain, greys[:8], "\xa0\x00\x00\x00\x40\x00\x00\x00"), 255, []float32{1, 0, 1, 0, 1, 0}},
	"runs":         {file(2, 8, runs8, greys, "\x04\x02\x00\x00\x00\x03\x01\x00\x02\x00\x00\x01"), 255, []float32{1, 0, 2, 2, 2, 2}},
	"runs of four": {file(2, 4, runs4, greys, "\x03\x12\x00\x00\x00\x02\x02\x00\x01\x20\x00\x01"), 255, []float32{0, 0, 2, 1, 2, 1}},
	"24 bits":      {file(1, 24, plain, "", "\x07\x04\x01\x08\x05\x02\x09\x06\x03..."), 255, []float32{1, 2, 3, 4, 5, 6, 7, 8, 9}},
	"unused alpha": {file(1, 32, plain, "", "\x07\x04\x01\x00\x08\x05\x02\x00\x09\x06\x03\x00"), 255, []float32{1, 2, 3, 4, 5, 6, 7, 8, 9}},
	"masks": {file(1, 16, alphaMasks, "\x0f\x00\x00\x00\xf0\x00\x00\x00\x00\x0f\x00\x00\x00\xf0\x00\x00", "\x41\xa7\x52\xb8\x63\xc9.."),
		15, []float32{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}},
}

func TestKinds(t *testing.T) {
	for name, c := range kinds {
		t.Run(name, func(t *testing.T) {
			sample.Expect(t, Decode, c.content, 3, c.top, c.want...)
			if _, err := Decode(sample.Source(t, c.content[:len(c.content)-1])); err == nil {
				t.Error("a file that is cut short was read")
			}
		})
	}
}

func FuzzDecode(f *testing.F) {
	for _, c := range kinds {
		f.Add(c.content)
	}
	sample.Fuzz(f, Recognises, Decode, nil)
}
