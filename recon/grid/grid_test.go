package grid

import (
	"image"
	"slices"
	"testing"
)

func TestCropTakesAnAreaOfEveryPlane(t *testing.T) {
	g := NewComplex(2, 1, 2, 3)
	for i := range g.Re {
		g.Re[i], g.Im[i] = float32(i), float32(-i)
	}
	got := g.Crop(image.Rect(1, 1, 3, 2))
	if got.Check() != nil || got.Cols != 2 || !slices.Equal(got.Re, []float32{4, 5, 10, 11}) || !slices.Equal(got.Im, []float32{-4, -5, -10, -11}) {
		t.Errorf("got %+v", got)
	}
}

func TestTheAxesOfFramesMustBePositiveAndMultiplyToTheirNumber(t *testing.T) {
	for lengths, fit := range map[[2]int]bool{{2, 3}: true, {2, 2}: false, {-2, -3}: false} {
		d := Description{Frames: []Axis{{Length: lengths[0]}, {Length: lengths[1]}}}
		if err := d.Check(New(6, 1, 1, 1)); (err == nil) != fit {
			t.Errorf("%v: %v", lengths, err)
		}
	}
}
