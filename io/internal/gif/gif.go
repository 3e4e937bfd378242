// Package gif reads GIF files.
package gif

import (
	"image"
	"image/gif"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
)

// Recognises reports whether src is a GIF file.
func Recognises(src reading.Source) bool { return src.Begins("GIF87a") || src.Begins("GIF89a") }

// Decode reads the first frame.
func Decode(src reading.Source) (*raster.Picture, error) {
	config, err := gif.DecodeConfig(src.Stream())
	if err != nil {
		return nil, reading.Damaged(err)
	}
	if err := reading.CheckSize(config.Height, config.Width, 4); err != nil {
		return nil, err
	}
	const bestLZW = 4096 // to 1
	if err := reading.CheckLength(src.Size, 1.0/bestLZW, config.Height, config.Width); err != nil {
		return nil, err
	}
	r := src.Stream()
	img, err := gif.Decode(r)
	if err != nil {
		return nil, reading.Damaged(err)
	}
	p := raster.FromImage(onScreen(img.(*image.Paletted), image.Rect(0, 0, config.Width, config.Height)), false)
	const trailer = ';'
	if next, err := r.ReadByte(); err == nil && next != trailer {
		p.Note(raster.FirstFrameOnly)
	}
	return p, nil
}

// onScreen surrounds a frame that is smaller than the picture with transparency.
func onScreen(frame *image.Paletted, screen image.Rectangle) image.Image {
	if frame.Rect == screen {
		return frame
	}
	whole := image.NewNRGBA(screen)
	for i, index := range frame.Pix {
		whole.Set(frame.Rect.Min.X+i%frame.Stride, frame.Rect.Min.Y+i/frame.Stride, frame.Palette[index])
	}
	return whole
}
