package grid

import "testing"

func TestTheAxesOfFramesMustBePositiveAndMultiplyToTheirNumber(t *testing.T) {
	for lengths, fit := range map[[2]int]bool{{2, 3}: true, {2, 2}: false, {-2, -3}: false} {
		d := Description{Frames: []Axis{{Length: lengths[0]}, {Length: lengths[1]}}}
		if err := d.Check(New(6, 1, 1, 1)); (err == nil) != fit {
			t.Errorf("%v: %v", lengths, err)
		}
	}
}
