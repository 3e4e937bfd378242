package gif

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"slices"
	"testing"

	"resolvent/io/internal/sample"
)

// animation has frames of two pixels, at the right end of so many columns.
func animation(frames, cols int) []byte {
	frame := image.NewPaletted(image.Rect(cols-2, 0, cols, 1), color.Palette{color.Gray{Y: 7}, color.Gray{Y: 9}})
	frame.Pix[1] = 1
	var content bytes.Buffer
	_ = gif.EncodeAll(&content, &gif.GIF{Image: slices.Repeat([]*image.Paletted{frame}, frames), Delay: make([]int, frames)})
	return content.Bytes()
}

func TestFirstFrameInItsPlace(t *testing.T) {
	sample.Expect(t, Decode, animation(1, 2), 2, 255, 7, 9)
	sample.Expect(t, Decode, animation(2, 3), 3, 255, 0, 7, 9, 0, 7, 9, 0, 7, 9, 0, 255, 255)
	for further := range 2 {
		if p, err := Decode(sample.Source(t, animation(1+further, 2))); err != nil || len(p.Notes) != further {
			t.Errorf("with %d further frames, got %+v and %v", further, p, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(animation(2, 3))
	sample.Fuzz(f, Recognises, Decode, nil)
}
