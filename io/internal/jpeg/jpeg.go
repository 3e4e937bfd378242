// Package jpeg reads and writes JPEG files.
package jpeg

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
)

// Recognises reports whether src is a JPEG file.
func Recognises(src reading.Source) bool { return src.Begins("\xff\xd8\xff") }

// Decode reads a baseline or progressive JPEG.
func Decode(src reading.Source) (*raster.Picture, error) {
	content := make([]byte, min(src.Size, reading.MaxValues))
	if _, err := src.File.ReadAt(content, 0); err != nil { // past the Monitor, which is to follow the decoder
		return nil, err
	}
	f := split(content)
	img, err := f.decode(src.Stream())
	if err != nil {
		return nil, err
	}
	p := raster.FromImage(img, false)
	readMetadata(f, p)
	if _, ok := img.(*image.CMYK); ok {
		p.Profile = nil
		p.Note(raster.FromCMYK)
	}
	return p, nil
}

// decode returns the pixels, which it reads from stream: the same bytes as f, through which progress is reported.
func (f file) decode(stream io.Reader) (image.Image, error) {
	config, err := jpeg.DecodeConfig(bytes.NewReader(f.content))
	if err != nil {
		return nil, explain(err)
	}
	if err := reading.CheckSize(config.Height, config.Width, 3); err != nil {
		return nil, err
	}
	const leastBytesPerPixel = 1.0 / 8 / 64 // one bit for each block
	if err := reading.CheckLength(int64(len(f.content)), leastBytesPerPixel, config.Height, config.Width); err != nil {
		return nil, err
	}
	if rewritten, err := f.withoutRestarts(); err != nil {
		return nil, err
	} else if rewritten != nil {
		stream = bytes.NewReader(rewritten)
	}
	img, err := jpeg.Decode(stream)
	if err != nil {
		return nil, explain(err)
	}
	return img, nil
}

func explain(err error) error {
	if _, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return fmt.Errorf("%w: save it as an ordinary JPEG of 8 bits, or as TIFF", err)
	}
	return reading.Damaged(err)
}
