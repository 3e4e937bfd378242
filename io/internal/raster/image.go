package raster

import (
	"image"
	"image/color"
	"image/draw"

	"resolvent/io/internal/stored"
)

// FromImage converts what a standard decoder returned. Those make RGBA of grey with alpha: if grey is set, it has one channel again.
func FromImage(img image.Image, grey bool) *Picture {
	colours := 3
	if grey {
		colours = 1
	}
	switch m := img.(type) {
	case *image.Gray:
		return packed{m.Pix, m.Stride, m.Rect, 1, 1}.picture(1, false)
	case *image.Gray16:
		return packed{m.Pix, m.Stride, m.Rect, 1, 2}.picture(1, false)
	case *image.NRGBA:
		return packed{m.Pix, m.Stride, m.Rect, 4, 1}.picture(colours, true)
	case *image.NRGBA64:
		return packed{m.Pix, m.Stride, m.Rect, 4, 2}.picture(colours, true)
	case *image.RGBA:
		return packed{m.Pix, m.Stride, m.Rect, 4, 1}.premultiplied(colours, m.Opaque())
	case *image.RGBA64:
		return packed{m.Pix, m.Stride, m.Rect, 4, 2}.premultiplied(colours, m.Opaque())
	case *image.Paletted:
		return fromPalette(m)
	case *image.YCbCr:
		return FromYCbCr(m, FullLevels)
	}
	rgba := image.NewRGBA(img.Bounds())
	draw.Draw(rgba, rgba.Rect, img, rgba.Rect.Min, draw.Src)
	return FromImage(rgba, grey)
}

// packed is the memory of a standard image.
type packed struct {
	pix           []byte
	stride        int
	rect          image.Rectangle
	samples, size int // numbers in a pixel, and bytes in a number
}

func (m packed) picture(colours int, alpha bool) *Picture {
	p := New(1, colours, m.rect.Dy(), m.rect.Dx(), 8*m.size, alpha)
	for row := range p.Grid.Rows {
		p.SetRow(0, row, m.pix[row*m.stride:], stored.Number{Kind: stored.Unsigned, Size: m.size, BigEndian: true}, m.samples)
	}
	return p
}

func (m packed) premultiplied(colours int, opaque bool) *Picture {
	p := m.picture(colours, !opaque)
	if !opaque {
		p.Unpremultiply()
	}
	return p
}

// fromPalette gives one channel for a grey palette, and alpha for one that is not opaque.
func fromPalette(m *image.Paletted) *Picture {
	var table [256][4]float32
	colours, alpha := 1, false
	for i, entry := range m.Palette[:min(len(m.Palette), len(table))] {
		c := color.NRGBAModel.Convert(entry).(color.NRGBA)
		table[i] = [4]float32{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255, float32(c.A) / 255}
		if c.R != c.G || c.G != c.B {
			colours = 3
		}
		alpha = alpha || c.A < 255
	}
	rows, cols := m.Rect.Dy(), m.Rect.Dx()
	p := New(1, colours, rows, cols, 8, alpha)
	for c, plane := range p.Planes(0) {
		if c == colours {
			c = 3
		}
		for row := range rows {
			for col, index := range m.Pix[row*m.Stride:][:cols] {
				plane[row*cols+col] = table[index][c]
			}
		}
	}
	return p
}
