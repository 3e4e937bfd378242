// Package jpeg reads and writes JPEG files.
package jpeg

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
)

const quality = 95

// Recognises reports whether src is a JPEG file.
func Recognises(src raster.Source) bool { return src.Begins("\xff\xd8\xff") }

// Decode reads a baseline or progressive JPEG.
func Decode(src raster.Source) (*raster.Picture, error) {
	config, err := jpeg.DecodeConfig(src.Stream())
	if err != nil {
		return nil, explain(err)
	}
	if err := raster.CheckSize(config.Height, config.Width, 3); err != nil {
		return nil, err
	}
	const leastBytesPerPixel = 1.0 / 8 / 64 // one bit for each block
	if err := src.Holds(leastBytesPerPixel, config.Height, config.Width); err != nil {
		return nil, err
	}
	img, err := jpeg.Decode(src.Stream())
	if err != nil {
		return nil, explain(err)
	}
	var p *raster.Picture
	if m, ok := img.(*image.YCbCr); ok {
		p = fromYCbCr(m)
	} else {
		p = raster.FromImage(img, false)
	}
	if _, ok := img.(*image.CMYK); ok {
		p.Note("CMYK was converted to RGB without a colour profile.")
	}
	p.Metadata = readMetadata(src.Stream())
	return p, nil
}

func explain(err error) error {
	if _, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return err
	}
	return fmt.Errorf("%w (%w)", raster.ErrShort, err)
}

// readMetadata walks the segments that come before the pixels.
func readMetadata(r *bufio.Reader) (m raster.Metadata) {
	const app1, app2, startOfImage, startOfScan = 0xe1, 0xe2, 0xd8, 0xda
	for {
		head, err := r.Peek(4)
		if err != nil || head[0] == 0xff && head[1] == startOfScan {
			return m
		}
		marker, length := head[1], 2+int(head[2])<<8+int(head[3])
		if head[0] != 0xff || marker == 0xff || marker == startOfImage || length < 4 {
			_, _ = r.Discard(1) // no segment starts here
			continue
		}
		segment := make([]byte, length)
		if _, err := io.ReadFull(r, segment); err != nil {
			return m
		}
		if block, ok := bytes.CutPrefix(segment[4:], []byte("Exif\x00\x00")); ok && marker == app1 {
			ifd.ReadEXIF(&m, block)
		}
		m.Profile = m.Profile || marker == app2 && bytes.HasPrefix(segment[4:], []byte("ICC_PROFILE\x00"))
	}
}

// Encode writes one frame of 8 bits without alpha.
func Encode(w io.Writer, p *raster.Picture) error {
	g := p.Grid
	if max(g.Rows, g.Cols) >= 1<<16 {
		return errors.New("JPEG holds at most 65535 pixels a side: save as .png or .tif")
	}
	bounds, options := image.Rect(0, 0, g.Cols, g.Rows), &jpeg.Options{Quality: quality}
	if g.Channels == 1 {
		grey := image.NewGray(bounds)
		raster.Encode(grey.Pix, g.Re, 1, 8, p.White)
		return jpeg.Encode(w, grey, options)
	}
	colour := image.NewRGBA(bounds) // the encoder ignores its alpha
	for c, plane := range p.Planes(0) {
		raster.Encode(colour.Pix[c:], plane, 4, 8, p.White)
	}
	return jpeg.Encode(w, colour, options)
}
