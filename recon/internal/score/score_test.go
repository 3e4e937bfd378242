package score

import (
	"math"
	"testing"

	"resolvent/recon/grid"
)

func TestThePeakSuitsTheReferencesUnits(t *testing.T) {
	// The error is a hundredth of the level: 40 dB, or 6 more for a picture at half of white.
	for level, want := range map[float32]float64{0.5: 46.02, 1e-7: 40, 300: 40} {
		image, reference := grid.New(1, 1, 16, 16), grid.New(1, 1, 16, 16)
		for i := range image.Re {
			image.Re[i], reference.Re[i] = 1.01*level, level
		}
		if psnr, _, err := Compare(image, reference); err != nil || math.Abs(psnr-want) > 0.01 {
			t.Errorf("level %g: %g dB, want %g: %v", level, psnr, want, err)
		}
	}
}
