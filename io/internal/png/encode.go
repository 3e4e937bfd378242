package png

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"io"
	"runtime"
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
)

// bandBytes is about how much is compressed in one piece. It does not depend on the cores, so neither does the file.
const bandBytes = 1 << 20

// Encode writes one frame. The standard encoder has no grey with alpha, tries five filters on every row, and uses one core.
func Encode(w io.Writer, p *raster.Picture) error {
	var colourType byte
	if p.Grid.Channels == 3 {
		colourType |= hasColour
	}
	if p.Alpha != nil {
		colourType |= hasAlpha
	}
	header := binary.BigEndian.AppendUint32([]byte("IHDR"), uint32(p.Grid.Cols))
	header = binary.BigEndian.AppendUint32(header, uint32(p.Grid.Rows))
	header = append(header, byte(p.Depth), colourType, 0, 0, 0)

	if _, err := io.WriteString(w, signature); err != nil {
		return err
	}
	if err := writeChunks(w, slices.Insert(metadataChunks(p), 0, header)...); err != nil {
		return err
	}
	return writePixels(w, p)
}

// writePixels compresses bands of rows side by side. Each ends on a whole byte, so together they are one zlib stream.
func writePixels(w io.Writer, p *raster.Picture) error {
	height := max(1, bandBytes/(p.Grid.Cols*p.PixelSize()))
	bands, sum := make([]band, runtime.GOMAXPROCS(0)), adler32.New()
	for top := 0; top < p.Grid.Rows; top += len(bands) * height {
		bands = bands[:min(len(bands), (p.Grid.Rows-top+height-1)/height)]
		err := reading.Each(len(bands), func(i int) error {
			return bands[i].compress(p, top+i*height, min(top+(i+1)*height, p.Grid.Rows))
		})
		if err != nil {
			return err
		}
		for i := range bands {
			_, _ = sum.Write(bands[i].filtered) // a hash does not fail
			if err := writeChunks(w, bands[i].chunk.Bytes()); err != nil {
				return err
			}
		}
	}
	const lastBlock = "\x03\x00" // empty
	return writeChunks(w, sum.Sum([]byte("IDAT"+lastBlock)), []byte("IEND"))
}

type band struct {
	filtered []byte
	chunk    bytes.Buffer
	deflate  *flate.Writer
}

func (b *band) compress(p *raster.Picture, top, bottom int) error {
	planes, pixel := p.Planes(0), p.PixelSize()
	row, above := make([]byte, p.Grid.Cols*pixel), make([]byte, p.Grid.Cols*pixel)
	b.chunk.Reset()
	b.chunk.WriteString("IDAT")
	if top == 0 {
		b.chunk.WriteString("\x78\x01") // the header of zlib
	} else {
		p.EncodeRow(above, planes, top-1)
	}
	size := (bottom - top) * (1 + len(row))
	b.filtered = slices.Grow(b.filtered[:0], size)[:size]
	for y := top; y < bottom; y++ {
		p.EncodeRow(row, planes, y)
		average(b.filtered[(y-top)*(1+len(row)):], row, above, pixel)
		row, above = above, row
	}
	if b.deflate == nil {
		b.deflate, _ = flate.NewWriter(nil, flate.BestSpeed) // fails only for a wrong level
	}
	b.deflate.Reset(&b.chunk)
	if _, err := b.deflate.Write(b.filtered); err != nil {
		return err
	}
	return b.deflate.Flush()
}

// average applies the filter that predicts a byte by the mean of its left and upper neighbours, which suits photographs.
func average(dst, row, above []byte, pixel int) {
	dst[0], dst = 3, dst[1:]
	for i := range pixel {
		dst[i] = row[i] - above[i]/2
	}
	for i := pixel; i < len(row); i++ {
		dst[i] = row[i] - byte((uint(row[i-pixel])+uint(above[i]))/2)
	}
}

// writeChunks writes chunks that are each led by their kind.
func writeChunks(w io.Writer, chunks ...[]byte) error {
	for _, chunk := range chunks {
		length, sum := binary.BigEndian.AppendUint32(nil, uint32(len(chunk)-4)), binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(chunk))
		for _, part := range [][]byte{length, chunk, sum} {
			if _, err := w.Write(part); err != nil {
				return err
			}
		}
	}
	return nil
}
