package picture

import (
	"bytes"
	"image"
	"math"
	"slices"
	"testing"

	"resolvent/recon/grid"
)

// reds draws p's first frame to fit a screen, and returns the red of every pixel.
func reds(p *Picture, width, height int) []uint8 {
	dst := image.NewRGBA(image.Rect(0, 0, width, height))
	p.Draw(dst, 0, Viewport{Image: p.Size(), Screen: dst.Rect.Max})
	var values []uint8
	for pixel := range slices.Chunk(dst.Pix, 4) {
		values = append(values, pixel[0])
	}
	return values
}

func TestValuesAreScaledClippedAndMagnifiedSharply(t *testing.T) {
	g := grid.New(1, 1, 1, 4)
	copy(g.Re, []float32{-1, 1, 9, float32(math.NaN())})
	line := []uint8{0, 0, 128, 128, 255, 255, 0, 0}
	if got, want := reds(New(g, 2), 8, 2), slices.Concat(line, line); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestColourAndMagnitude(t *testing.T) {
	g := grid.NewComplex(1, 3, 1, 1)
	copy(g.Re, []float32{-3, 0, 1})
	copy(g.Im, []float32{4, 2, 0})
	if got, want := Thumbnail(g).(*image.RGBA).Pix, []uint8{255, 102, 51, 255}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFineStripesShrinkToGrey(t *testing.T) {
	g := grid.New(1, 1, 500, 500)
	for i := range g.Re {
		g.Re[i] = float32(i % 2)
	}
	if got := reds(New(g, 1), 70, 70); slices.Min(got) != 128 || slices.Max(got) != 128 {
		t.Errorf("values run from %d to %d, want 128", slices.Min(got), slices.Max(got))
	}
}

func TestPaintReachesEveryLevelOfTheCloneOnly(t *testing.T) {
	full, patch, at := grid.New(1, 1, 301, 203), grid.New(1, 1, 150, 150), image.Pt(77, 33)
	blank := New(full, 1)
	for i := range patch.Re {
		patch.Re[i] = float32(i%7) / 7
	}
	for y := range patch.Rows {
		copy(full.Re[(at.Y+y)*full.Cols+at.X:(at.Y+y+1)*full.Cols], patch.Re[y*patch.Cols:])
	}

	painted := blank.Clone()
	painted.Paint(patch, 0, at)
	for i, want := range New(full, 1).frames[0] {
		if !bytes.Equal(painted.frames[0][i].Pix, want.Pix) {
			t.Errorf("level %d differs from that of a fresh picture", i)
		}
	}
	if slices.Max(reds(blank, 203, 301)) != 0 {
		t.Error("painting the clone changed the original")
	}
}

func TestZoomKeepsThePointUnderThePointer(t *testing.T) {
	v, pointer := Viewport{Image: image.Pt(1000, 800), Screen: image.Pt(500, 400)}, Point{100, 300}
	v.ZoomTo(4, pointer)
	if got, want := v.At(pointer), (Point{200, 600}); got != want {
		t.Errorf("the pointer is over %v, want %v", got, want)
	}
}

func TestPanStopsAtTheEdgeAndComesStraightBack(t *testing.T) {
	v := Viewport{Image: image.Pt(1000, 800), Screen: image.Pt(500, 400)}
	v.ZoomTo(2, v.Middle())
	v.Pan(Point{1e6, 1e6})
	v.Pan(Point{-10, 0})
	if got, want := v.At(Point{}), (Point{5, 0}); got != want {
		t.Errorf("the corner shows %v, want %v", got, want)
	}
}
