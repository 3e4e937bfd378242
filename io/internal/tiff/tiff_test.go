package tiff

import (
	"bytes"
	oldlzw "compress/lzw"
	"compress/zlib"
	"encoding/binary"
	"image"
	stdjpeg "image/jpeg"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/sample"
	"resolvent/io/internal/stored"
)

type tags map[uint16][]uint32

// file returns a little-endian page of two pixels side by side, unless its tags say otherwise.
func file(given tags, blocks ...string) []byte {
	all := tags{ifd.Width: {2}, ifd.Height: {1}, ifd.BitsPerSample: {8}}
	maps.Copy(all, given)
	offsets, lengths := uint16(ifd.StripOffsets), uint16(ifd.StripByteCounts)
	if all[ifd.TileWidth] != nil {
		offsets, lengths = ifd.TileOffsets, ifd.TileByteCounts
	}
	var data []byte
	for _, b := range blocks {
		all[offsets], all[lengths] = append(all[offsets], uint32(8+len(data))), append(all[lengths], uint32(len(b)))
		data = append(data, b+strings.Repeat("\x00", len(b)%2)...)
	}
	var fields []ifd.Field
	for tag, values := range all {
		fields = append(fields, ifd.Numbers(binary.LittleEndian, tag, ifd.Long, values...))
	}
	return slices.Concat(ifd.Header(binary.LittleEndian, nil, uint32(len(data))), data, ifd.Encode(binary.LittleEndian, fields, uint32(8+len(data)), true))
}

func packed(compression int, raw string) string {
	var out bytes.Buffer
	var w io.WriteCloser = zlib.NewWriter(&out)
	switch compression {
	case lzw:
		w = oldlzw.NewWriter(&out, oldlzw.MSB, 8) // so short a text has no codes that differ from TIFF's
	case -lzw:
		w = oldlzw.NewWriter(&out, oldlzw.LSB, 8)
	}
	_, _ = io.WriteString(w, raw)
	_ = w.Close()
	return out.String()
}

func greyJPEG() string {
	var out bytes.Buffer
	_ = stdjpeg.Encode(&out, &image.Gray{Pix: []byte{128, 128}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)}, nil)
	return out.String()
}

func bigTIFF() []byte {
	content := []byte("MM\x00+\x00\x08\x00\x00\x00\x00\x00\x00\x00\x00\x00\x12\x07\x09\x00\x00\x00\x00\x00\x00\x00\x04")
	for _, entry := range [][2]uint64{{ifd.Width, 2}, {ifd.Height, 1}, {ifd.BitsPerSample, 8}, {ifd.StripOffsets, 16}} {
		content = append(binary.BigEndian.AppendUint16(content, uint16(entry[0])), 0, 16, 0, 0, 0, 0, 0, 0, 0, 1)
		content = binary.BigEndian.AppendUint64(content, entry[1])
	}
	return append(content, make([]byte, 8)...)
}

var kinds = map[string]struct {
	content []byte
	top     float32
	want    []float32
}{
	"BigTIFF":       {bigTIFF(), 255, []float32{7, 9}},
	"white is zero": {file(tags{ifd.Photometric: {whiteIsZero}, ifd.BitsPerSample: {1}}, "\x80"), 1, []float32{0, 1}},
	"12 bits":       {file(tags{ifd.BitsPerSample: {12}}, "\x12\x3f\xfe"), 4095, []float32{0x123, 0xffe}},
	"signed":        {file(tags{ifd.BitsPerSample: {16}, ifd.SampleFormat: {signed}}, "\xfe\xff\x00\x01"), 1, []float32{-2, 256}},
	"planes":        {file(tags{ifd.SamplesPerPixel: {3}, ifd.Planar: {2}}, "\x01\x02", "\x03\x04", "\x05\x06"), 255, []float32{1, 2, 3, 4, 5, 6}},
	"channels":      {file(tags{ifd.SamplesPerPixel: {2}, ifd.ExtraSamples: {unspecified}}, "\x01\x03\x02\x04"), 255, []float32{1, 2, 3, 4}},
	"premultiplied": {file(tags{ifd.SamplesPerPixel: {2}, ifd.ExtraSamples: {premultiplied}}, "\x11\x33\x00\x00"), 255, []float32{85, 0, 51, 0}},
	"CMYK":          {file(tags{ifd.SamplesPerPixel: {4}, ifd.Photometric: {cmyk}}, "\xff\x00\x00\x33\x00\x00\xff\x00"), 5, []float32{0, 5, 4, 5, 4, 0}},
	"palette": {file(tags{ifd.Photometric: {palette}, ifd.BitsPerSample: {1}, ifd.ColourMap: {256, 512, 768, 0, 0, 0xff00}}, "\x80"),
		255, []float32{2, 1, 0, 3, 255, 0}},
	"tiles": {file(tags{ifd.Height: {3}, ifd.TileWidth: {1}, ifd.TileHeight: {2}}, "\x01\x03", "\x02\x04", "\x05\xff", "\x06\xff"),
		255, []float32{1, 2, 3, 4, 5, 6}},
	"PackBits": {file(tags{ifd.Height: {2}, ifd.Compression: {packBits}}, "\xfe\x07\x80\x00\x09"), 255, []float32{7, 7, 7, 9}},
	"LZW, differences": {file(tags{ifd.BitsPerSample: {16}, ifd.Compression: {lzw}, ifd.Predictor: {differences}}, packed(lzw, "\xff\x00\x02\x00")),
		65535, []float32{255, 257}},
	"old LZW": {file(tags{ifd.Compression: {lzw}}, packed(-lzw, "\x07\x09")), 255, []float32{7, 9}},
	"Deflate, byte planes": {file(tags{ifd.BitsPerSample: {32}, ifd.SampleFormat: {floating}, ifd.Compression: {deflate}, ifd.Predictor: {floatDifferences}},
		packed(deflate, "\x3f\x81\xc0\xa0\xe0\x00\x00\x00")), 1, []float32{1, -2.5}},
	"JPEG": {file(tags{ifd.Compression: {jpeg}}, greyJPEG()), 255, []float32{128, 128}},
}

func TestKinds(t *testing.T) {
	for name, c := range kinds {
		t.Run(name, func(t *testing.T) { sample.Expect(t, Decode, c.content, 2, c.top, c.want...) })
	}
}

func TestRefusals(t *testing.T) {
	sound := packed(deflate, "\x07\x09")
	for cause, content := range map[string][]byte{
		"camera raw": file(tags{ifd.Photometric: {mosaic}}, "ab"),
		"Zstandard":  file(tags{ifd.Compression: {50000}}, "ab"),
		"limit":      file(tags{ifd.Width: {1 << 20}, ifd.Height: {1 << 20}}, "ab"),
		"cannot":     file(tags{ifd.Width: {9000}, ifd.Height: {9000}}, "ab"),
		"cut short":  file(tags{ifd.Height: {2}}, "abc"),
		"checksum":   file(tags{ifd.Compression: {deflate}}, sound[:len(sound)-1]+"x"),
	} {
		if _, err := Decode(sample.Source(t, content)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func described(number stored.Number) *raster.Picture {
	p := raster.New(2, 1, 1, 2, stored.Float, false)
	p.Stored, p.Shape, p.White = number, p.Dimensions(), 1
	p.Stack = "ImageJ=1.54\nimages=2\nunit=micron\n"
	return p
}

func TestAStackKeepsItsIntegersAndItsDescription(t *testing.T) {
	for number, values := range map[stored.Number][2][]float32{
		{Kind: stored.Signed, Size: 2}:   {{-1e6, -2.6, 7, 1e6}, {-32768, -3, 7, 32767}},
		{Kind: stored.Unsigned, Size: 4}: {{-1, 0x1p-32, 0.5, 2}, {0, 0x1p-32, 0.5, 1}},
	} {
		p := described(number)
		p.Grid.Re = values[0]
		got, err := Decode(sample.Source(t, sample.Bytes(t, Encode, p)))
		if err != nil || !slices.Equal(got.Grid.Re, values[1]) || got.Stored != number || got.Stack != p.Stack || got.Shape != p.Shape {
			t.Fatalf("got %+v and %v", got, err)
		}
		got.Grid = got.Grid.Frame(1)
		if one := sample.Bytes(t, Encode, got); !bytes.Contains(one, []byte("images=1\nunit=micron")) {
			t.Errorf("one frame was described as %q", one)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, c := range kinds {
		f.Add(c.content)
	}
	for _, c := range stacks {
		f.Add(numbered(f, c.pages, c.description))
	}
	f.Add(sample.Bytes(f, Encode, sample.Photograph()))
	f.Add(sample.Bytes(f, Encode, described(stored.Number{Kind: stored.Signed, Size: 2})))
	sample.Fuzz(f, Recognises, Decode, Encode)
}
