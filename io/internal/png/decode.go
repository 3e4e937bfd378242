// Package png reads and writes PNG files.
package png

import (
	"image/png"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
)

const signature = "\x89PNG\r\n\x1a\n"

// The bits of a colour type.
const (
	hasColour = 2
	hasAlpha  = 4
)

// Recognises reports whether src is a PNG file.
func Recognises(src reading.Source) bool { return src.Begins(signature) }

// Decode reads any kind of PNG.
func Decode(src reading.Source) (*raster.Picture, error) {
	config, err := png.DecodeConfig(src.Stream())
	if err != nil {
		return nil, reading.Damaged(err)
	}
	var header [2]byte
	if _, err := src.ReadAt(header[:], 24); err != nil {
		return nil, err
	}
	bits, colourType := header[0], header[1]
	channels := 1 + int(colourType&hasColour)
	if err := reading.CheckSize(config.Height, config.Width, channels); err != nil {
		return nil, err
	}
	if err := reading.CheckLength(src.Size, float64(bits)/8/reading.BestDeflate, config.Height, config.Width); err != nil {
		return nil, err
	}
	img, err := png.Decode(src.Stream())
	if err != nil {
		return nil, reading.Damaged(err)
	}
	p := raster.FromImage(img, channels == 1)
	readMetadata(src, p)
	if colourType&hasColour != 0 {
		p.MatchProfile()
	}
	return p, nil
}
