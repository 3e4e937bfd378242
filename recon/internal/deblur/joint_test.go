package deblur

import (
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/scene"
)

func TestTheJointStepMendsAMeasuredPSF(t *testing.T) {
	truth, s := psf.Motion.New(7, 30), newShot(photograph(scene.Head(160, 160), 0.002, clamp), false)
	measured := psf.Tidy(truth)
	for i, e := range check.Random(len(measured.Re), 2) {
		measured.Re[i] *= 1 + 0.3*e
	}
	measured = psf.Tidy(measured)
	for _, algorithm := range []string{"admm", "nam"} {
		values := check.Values(t, append(defaults.Params(), jointParams...), "algo", algorithm)
		j := &job{shot: s, noise: 0.002, choice: defaults.Choose(values, s.level(0.002))}
		corrected, err := j.correct(t.Context(), blind.Blur{PSF: measured}, s.bounds(), values, func(float64) {})
		if err != nil {
			t.Fatal(err)
		}
		if gain := check.PSNR(t, corrected, truth) - check.PSNR(t, measured, truth); gain < 1.5 {
			t.Errorf("%s: the PSF gains %.1f dB", algorithm, gain)
		}
	}
}

func TestTheJointStepKeepsAFamilyNearItsNumbers(t *testing.T) {
	s := newShot(photograph(scene.Grey(scene.Harbour(96, 128)), 0.002, clamp), false)
	values := check.Values(t, append(defaults.Params(), jointParams...), "uncertainty", "0.05")
	j := &job{shot: s, mirrored: true, noise: 0.002, choice: defaults.Choose(values, s.level(0.002))}
	corrected, err := j.correct(t.Context(), blind.Blur{PSF: psf.Motion.New(7, 33), Family: psf.Motion, Numbers: []float64{7, 33}}, s.bounds(), values, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	tilt := func(k *grid.Grid) (sum float32) {
		for i, value := range k.Re {
			y, x := i/k.Cols-k.Rows/2, i%k.Cols-k.Cols/2
			sum += value * float32(y*y-x*x)
		}
		return sum
	}
	if from, got, want := tilt(psf.Motion.New(7, 33)), tilt(corrected), tilt(psf.Motion.New(7, 30)); got > (2*from+want)/3 || got < 2*want-from {
		t.Errorf("the tilt went from %g to %g, and the truth is %g", from, got, want)
	}
}
