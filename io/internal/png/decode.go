// Package png reads and writes PNG files.
package png

import (
	"encoding/binary"
	"fmt"
	"image/png"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
)

const signature = "\x89PNG\r\n\x1a\n"

// The bits of a colour type.
const (
	hasColour = 2
	hasAlpha  = 4
)

// Recognises reports whether src is a PNG file.
func Recognises(src raster.Source) bool { return src.Begins(signature) }

// Decode reads any kind of PNG.
func Decode(src raster.Source) (*raster.Picture, error) {
	config, err := png.DecodeConfig(src.Stream())
	if err != nil {
		return nil, fmt.Errorf("%w (%w)", raster.ErrShort, err)
	}
	var header [2]byte
	if _, err := src.ReadAt(header[:], 24); err != nil {
		return nil, err
	}
	bits, colourType := header[0], header[1]
	channels := 1 + int(colourType&hasColour)
	if err := raster.CheckSize(config.Height, config.Width, channels); err != nil {
		return nil, err
	}
	const bestDeflate = 1032 // to 1
	if err := src.Holds(float64(bits)/8/bestDeflate, config.Height, config.Width); err != nil {
		return nil, err
	}
	img, err := png.Decode(src.Stream())
	if err != nil {
		return nil, fmt.Errorf("%w (%w)", raster.ErrShort, err)
	}
	p := raster.FromImage(img, channels == 1)
	readMetadata(src, p)
	return p, nil
}

// readMetadata walks the chunks that come before the pixels.
func readMetadata(src raster.Source, p *raster.Picture) {
	var header [8]byte
	for at := int64(len(signature)); ; {
		if _, err := src.ReadAt(header[:], at); err != nil {
			return
		}
		length := int64(binary.BigEndian.Uint32(header[:]))
		switch string(header[4:]) {
		case "IDAT":
			return
		case "acTL":
			p.Note("Only the first frame of the animation was read.")
		case "iCCP":
			p.Profile = true
		case "eXIf":
			block := make([]byte, min(length, 1<<20))
			n, _ := src.ReadAt(block, at+8)
			ifd.ReadEXIF(&p.Metadata, block[:n])
		}
		at += 8 + length + 4
	}
}
