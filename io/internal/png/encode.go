package png

import (
	"bufio"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"io"

	"resolvent/io/internal/raster"
)

// Encode writes one frame. The standard encoder has no grey with alpha, and tries five filters on every row.
func Encode(w io.Writer, p *raster.Picture) error {
	var colourType byte
	if p.Grid.Channels == 3 {
		colourType |= hasColour
	}
	if p.Alpha != nil {
		colourType |= hasAlpha
	}
	header := binary.BigEndian.AppendUint32(nil, uint32(p.Grid.Cols))
	header = binary.BigEndian.AppendUint32(header, uint32(p.Grid.Rows))
	header = append(header, byte(p.Depth), colourType, 0, 0, 0)

	if _, err := io.WriteString(w, signature); err != nil {
		return err
	}
	if _, err := (chunks{w, "IHDR"}).Write(header); err != nil {
		return err
	}
	if err := writePixels(chunks{w, "IDAT"}, p); err != nil {
		return err
	}
	_, err := chunks{w, "IEND"}.Write(nil)
	return err
}

func writePixels(w io.Writer, p *raster.Picture) error {
	buffer := bufio.NewWriterSize(w, 1<<18)
	deflate, err := zlib.NewWriterLevel(buffer, zlib.BestSpeed)
	if err != nil {
		return err
	}
	pixel := p.PixelSize()
	above, filtered := make([]byte, p.Grid.Cols*pixel), make([]byte, 1+p.Grid.Cols*pixel)
	for row := range p.Rows() {
		average(filtered, row, above, pixel)
		if _, err := deflate.Write(filtered); err != nil {
			return err
		}
		copy(above, row)
	}
	if err := deflate.Close(); err != nil {
		return err
	}
	return buffer.Flush()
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

// chunks makes a chunk of its kind from every write.
type chunks struct {
	w    io.Writer
	kind string
}

func (c chunks) Write(data []byte) (int, error) {
	head := append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), c.kind...)
	sum := crc32.Update(crc32.ChecksumIEEE(head[4:]), crc32.IEEETable, data)
	for _, part := range [][]byte{head, data, binary.BigEndian.AppendUint32(nil, sum)} {
		if _, err := c.w.Write(part); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}
