package deblur

import (
	"slices"
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/scene"
)

func TestColourOfItsOwnDoesNotStopEarly(t *testing.T) {
	sharp := scene.Harbour(96, 128)
	if !newShot(sharp, false).colourFollows() {
		t.Error("a photograph is taken for a composite")
	}
	slices.Reverse(sharp.Plane(0, 0))
	slices.Reverse(sharp.Plane(0, 1)[:len(sharp.Re)/5])
	shot := photograph(sharp, 0.02, clamp)
	if d := check.Distance(deblur(t, shot, wholeSide, "white", "0").Image.Re, deblur(t, shot, wholeSide, "white", "0", "iters", "8", "tol", "0").Image.Re); d != 0 {
		t.Errorf("it differs by %g from the result with all planes moving", d)
	}
}
