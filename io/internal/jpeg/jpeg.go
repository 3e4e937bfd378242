// Package jpeg reads and writes JPEG files.
package jpeg

import (
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"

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
	p := raster.FromImage(img, false)
	readMetadata(src.Stream(), p)
	if _, ok := img.(*image.CMYK); ok {
		p.Profile = nil
		p.Note(raster.FromCMYK)
	}
	return p, nil
}

func explain(err error) error {
	if _, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return fmt.Errorf("%w: save it as an ordinary JPEG of 8 bits, or as TIFF", err)
	}
	return raster.Damaged(err)
}

// Encode writes one frame of 8 bits without alpha.
func Encode(w io.Writer, p *raster.Picture) error {
	g := p.Grid
	if max(g.Rows, g.Cols) >= 1<<16 {
		return errors.New("JPEG holds at most 65535 pixels a side: save as .png or .tif")
	}
	if _, err := w.Write(header(p)); err != nil {
		return err
	}
	return jpeg.Encode(&skipper{w, len("\xff\xd8")}, toImage(p), &jpeg.Options{Quality: quality})
}

func toImage(p *raster.Picture) image.Image {
	g := p.Grid
	bounds := image.Rect(0, 0, g.Cols, g.Rows)
	if g.Channels == 1 {
		grey := image.NewGray(bounds)
		raster.Encode(grey.Pix, g.Re, 1, 8, p.White)
		return grey
	}
	colour := image.NewRGBA(bounds) // the encoder ignores its alpha
	for row := range g.Rows {
		for c := range g.Channels {
			raster.Encode(colour.Pix[row*colour.Stride+c:], g.Plane(0, c)[row*g.Cols:][:g.Cols], 4, 8, p.White)
		}
	}
	return colour
}

// skipper leaves out the first bytes, which the header has already.
type skipper struct {
	io.Writer
	left int
}

func (s *skipper) Write(data []byte) (int, error) {
	skipped := min(s.left, len(data))
	s.left -= skipped
	n, err := s.Writer.Write(data[skipped:])
	return skipped + n, err
}
