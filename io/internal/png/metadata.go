package png

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
)

// Holds is the metadata that Encode writes.
const Holds = meta.Common | meta.PNGChunks

const xmpKeyword = "XML:com.adobe.xmp\x00"

// readMetadata walks all chunks, since text and EXIF data may follow the pixels.
func readMetadata(src reading.Source, p *raster.Picture) {
	var header [8]byte
	for at, budget := int64(len(signature)), int64(meta.MaxBytes); ; {
		if _, err := src.ReadAt(header[:], at); err != nil || string(header[4:]) == "IEND" {
			return
		}
		length := int64(binary.BigEndian.Uint32(header[:]))
		switch kind := string(header[4:]); {
		case kind == "IDAT" || kind == "fdAT":
		case length > budget:
			p.Note("A %q chunk was left out, as the metadata is larger than %d MB.", kind, meta.MaxBytes>>20)
		default:
			budget -= length
			chunk := make([]byte, 4+length)
			if _, err := src.ReadAt(chunk, at+4); err == nil {
				readChunk(p, chunk)
			}
		}
		at += 8 + length + 4
	}
}

func readChunk(p *raster.Picture, chunk []byte) {
	switch kind, data := string(chunk[:4]), chunk[4:]; kind {
	case "acTL":
		p.Note(raster.FirstFrameOnly)
	case "eXIf":
		p.ReadEXIF(data)
	case "iCCP":
		if _, packed, ok := bytes.Cut(data, []byte{0, 0}); ok && p.Profile == nil {
			if p.Profile = inflate(packed); p.Profile == nil {
				p.Note("The colour profile is damaged, and was left out.")
			}
		}
	case "pHYs":
		if len(data) == 9 && !p.Resolution.Known() {
			x, y := binary.BigEndian.Uint32(data), binary.BigEndian.Uint32(data[4:])
			if p.Resolution = meta.NewResolution(x, y, 100, meta.Centimetre); data[8] == 0 {
				p.Resolution = meta.NewResolution(x, y, 1, meta.NoUnit)
			}
		}
	case "gAMA", "cHRM", "sRGB", "cICP":
		p.Colour = append(p.Colour, chunk)
	case "tEXt", "zTXt", "iTXt":
		readText(p, chunk)
	}
}

func readText(p *raster.Picture, chunk []byte) {
	if rest, ok := bytes.CutPrefix(chunk, []byte("iTXt"+xmpKeyword)); ok && len(rest) > 2 && p.XMP == nil {
		// A flag and a method of compression come first, then a language and a translated keyword.
		if parts := bytes.SplitN(rest[2:], []byte{0}, 3); len(parts) == 3 {
			if p.XMP = parts[2]; rest[0] == 1 {
				p.XMP = inflate(parts[2])
			}
		}
		return
	}
	// ImageMagick repeats the EXIF data as text, where the orientation would be applied a second time.
	keyword, _, _ := bytes.Cut(chunk[4:], []byte{0})
	if !bytes.HasSuffix(keyword, []byte(":Orientation")) {
		p.Text = append(p.Text, chunk)
	}
}

func inflate(packed []byte) []byte {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil
	}
	data, err := io.ReadAll(io.LimitReader(r, meta.MaxBytes))
	if err != nil || len(data) == 0 || len(data) == meta.MaxBytes {
		return nil
	}
	return data
}

// metadataChunks returns chunks that are each led by their kind.
func metadataChunks(p *raster.Picture) [][]byte {
	all := slices.Concat(p.Colour, p.Text)
	if p.Profile != nil {
		chunk := bytes.NewBufferString("iCCPICC profile\x00\x00")
		deflate := zlib.NewWriter(chunk)
		_, _ = deflate.Write(p.Profile) // a buffer does not fail
		_ = deflate.Close()
		all = append(all, chunk.Bytes())
	}
	if x, y, ok := p.Resolution.Per(100, math.MaxInt32); ok {
		chunk := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte("pHYs"), x), y)
		all = append(all, append(chunk, byte(min(p.Resolution.Unit-meta.NoUnit, 1))))
	} else if p.Resolution.Known() {
		p.Note("PNG cannot hold this resolution: it was left out.")
	}
	if block := p.EXIFBlock(); block != nil {
		all = append(all, append([]byte("eXIf"), block...))
	}
	if p.XMP != nil {
		all = append(all, append([]byte("iTXt"+xmpKeyword+"\x00\x00\x00\x00"), p.XMP...))
	}
	return all
}
