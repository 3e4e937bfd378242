package jpeg

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"slices"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

const quality = 95

// Encode writes one frame of 8 bits without alpha. Each pixel keeps its own colour (4:4:4), unless the source had it for only every fourth.
func Encode(w io.Writer, p *raster.Picture) error {
	if max(p.Grid.Rows, p.Grid.Cols) >= 1<<16 {
		return errors.New("JPEG holds at most 65535 pixels a side: save as .png or .tif")
	}
	body, err := encodePixels(p)
	if err != nil {
		return err
	}
	gainMap, packet := gainMapFor(p), p.XMP
	if bytes.Contains(gainMap, []byte(meta.GainMapSpace)) {
		packet = meta.AnnounceGainMap(packet, len(gainMap))
	}
	head := header(p, packet)
	if gainMap != nil {
		head = appendIndex(head, p.GainMap.ISOVersion, len(body), len(gainMap))
	}
	_, err = w.Write(slices.Concat(head, body, gainMap))
	return err
}

// encodePixels returns what follows the metadata.
func encodePixels(p *raster.Picture) ([]byte, error) {
	g := p.Grid
	bounds := image.Rect(0, 0, g.Cols, g.Rows)
	if g.Channels == 1 {
		grey := image.NewGray(bounds)
		stored.Encode(grey.Pix, g.Re, 1, 8, p.White)
		return encodeStandard(grey)
	}
	colour := image.NewRGBA(bounds) // the encoder ignores its alpha
	for row := range g.Rows {
		for c := range g.Channels {
			stored.Encode(colour.Pix[row*colour.Stride+c:], g.Plane(0, c)[row*g.Cols:][:g.Cols], 4, 8, p.White)
		}
	}
	if p.HalfChroma {
		return encodeStandard(colour)
	}
	return encodeFullChroma(colour)
}

// encodeStandard runs Go's encoder, which writes grey or 4:2:0.
func encodeStandard(img image.Image) ([]byte, error) {
	var out bytes.Buffer
	if err := jpeg.Encode(&out, img, &jpeg.Options{Quality: quality}); err != nil {
		return nil, err
	}
	return out.Bytes()[len("\xff\xd8"):], nil
}

// encodeFullChroma encodes Y, Cb and Cr as three grey pictures, and joins their scans. A baseline file may have one for each component.
func encodeFullChroma(img *image.RGBA) (out []byte, err error) {
	planes := [3]*image.Gray{image.NewGray(img.Rect), image.NewGray(img.Rect), image.NewGray(img.Rect)}
	for i := range planes[0].Pix {
		planes[0].Pix[i], planes[1].Pix[i], planes[2].Pix[i] = color.RGBToYCbCr(img.Pix[4*i], img.Pix[4*i+1], img.Pix[4*i+2])
	}
	var encoded [3][]byte
	if err := reading.Each(len(planes), func(c int) (err error) {
		encoded[c], err = encodeStandard(planes[c])
		return err
	}); err != nil {
		return nil, err
	}
	for c, content := range encoded {
		for _, s := range split(content).segments {
			switch {
			case s.marker == startOfScan:
				s.data[1] = byte(c + 1)
			case c > 0: // the tables are the same
				continue
			case s.marker == baseline:
				s.data = append(s.data[:5:5], 3, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0) // each with its number, its sampling and its table
			}
			out = s.appendTo(out)
		}
	}
	return append(out, 0xff, endOfImage), nil
}
