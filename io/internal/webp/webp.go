// Package webp reads WebP files.
package webp

import (
	"errors"
	"image"
	"io"

	"golang.org/x/image/riff"
	"golang.org/x/image/webp"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/recon/grid"
)

// Recognises reports whether src is a WebP file.
func Recognises(src reading.Source) bool {
	head := src.Head(12)
	return len(head) == 12 && head[:4] == "RIFF" && head[8:] == "WEBP"
}

// Decode reads a still picture, lossy or lossless.
func Decode(src reading.Source) (*raster.Picture, error) {
	chunks, err := readChunks(src)
	if err != nil {
		return nil, reading.Damaged(err)
	}
	if chunks["ANIM"] != nil {
		return nil, errors.New("it is an animated WebP: export one frame as PNG")
	}
	config, err := webp.DecodeConfig(src.Stream())
	if err != nil {
		return nil, reading.Damaged(err)
	}
	if err := reading.CheckSize(config.Height, config.Width, 4); err != nil {
		return nil, err
	}
	img, err := webp.Decode(src.Stream())
	if err != nil {
		return nil, reading.Damaged(err)
	}
	p := convert(img)
	p.Profile, p.XMP = chunks["ICCP"], chunks["XMP "]
	p.ReadEXIF(chunks["EXIF"])
	return p, nil
}

// convert knows what the standard colour model does not: lossy WebP has the levels of video.
func convert(img image.Image) *raster.Picture {
	switch m := img.(type) {
	case *image.YCbCr:
		return raster.FromYCbCr(m, raster.VideoLevels)
	case *image.NYCbCrA:
		p := raster.FromYCbCr(&m.YCbCr, raster.VideoLevels)
		p.Alpha = alphaOf(m)
		return p
	case *image.NRGBA:
		if m.Opaque() {
			img = (*image.RGBA)(m) // which comes without alpha
		}
	}
	return raster.FromImage(img, false)
}

func alphaOf(m *image.NYCbCrA) *grid.Grid {
	return raster.FromImage(&image.Gray{Pix: m.A, Stride: m.AStride, Rect: m.Rect}, true).Grid
}

// readChunks returns the chunks that are not pixels. It also finds a length that the file cannot hold.
func readChunks(src reading.Source) (map[string][]byte, error) {
	_, r, err := riff.NewReader(src.Stream())
	chunks := map[string][]byte{}
	for err == nil {
		var kind riff.FourCC
		var length uint32
		var data io.Reader
		switch kind, length, data, err = r.Next(); {
		case errors.Is(err, io.EOF):
			return chunks, nil
		case int64(length) > src.Size:
			return nil, io.ErrUnexpectedEOF
		case err == nil && length > 0 && length <= meta.MaxBytes:
			switch name := string(kind[:]); name {
			case "ANIM", "ICCP", "XMP ", "EXIF":
				chunks[name], err = io.ReadAll(data)
			}
		}
	}
	return nil, err
}
