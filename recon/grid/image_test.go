package grid

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"
)

func TestImagesKeepTheirPixels(t *testing.T) {
	bounds := image.Rect(5, -1, 8, 1)
	grey, colour := image.NewGray16(bounds), image.NewPaletted(bounds, color.Palette{color.Black, color.RGBA{R: 255, G: 51, A: 255}})
	grey.SetGray16(7, -1, color.Gray16{Y: 12345})
	colour.SetColorIndex(5, 0, 1)
	for channels, m := range map[int]image.Image{1: grey, 3: colour} {
		g := FromImage(m)
		if g.Channels != channels || g.Rows != 2 || g.Cols != 3 {
			t.Fatalf("%T gives %d × %d × %d", m, g.Channels, g.Rows, g.Cols)
		}
		back := g.ToImage()
		for i := range 6 {
			got, want := back.At(i%3, i/3), m.At(5+i%3, i/3-1)
			if color.RGBA64Model.Convert(got) != color.RGBA64Model.Convert(want) {
				t.Errorf("%T: pixel %d is %v, not %v", m, i, got, want)
			}
		}
	}
}

func TestToImageClips(t *testing.T) {
	g := &Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 3, Re: []float32{-1, 2, float32(math.NaN())}}
	if got := FromImage(g.ToImage()).Re; !slices.Equal(got, []float32{0, 1, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestOpacityDoesNotChangeAColour(t *testing.T) {
	m := image.NewNRGBA(image.Rect(0, 0, 2, 1))
	m.SetNRGBA(0, 0, color.NRGBA{R: 255, G: 51})
	m.SetNRGBA(1, 0, color.NRGBA{R: 255, G: 51, A: 1})
	if got := FromImage(m).Re; !slices.Equal(got, []float32{1, 1, 0.2, 0.2, 0, 0}) {
		t.Errorf("got %v", got)
	}
}
