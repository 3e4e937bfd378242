package mri

import (
	"image"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// scaleColumns multiplies each column of k by a factor.
func scaleColumns(k *grid.Grid, factor func(col int) complex128) {
	for i := range k.Re {
		z := complex(k.Re[i], k.Im[i]) * complex64(factor(i%k.Cols))
		k.Re[i], k.Im[i] = real(z), imag(z)
	}
}

func TestTheNoiseOfASmallCleanScanIsNotItsSignal(t *testing.T) {
	const sigma = 0.002
	for _, fraction := range []string{"1", "0.5"} {
		k := scan(t, scene.Head(64, 64), "fraction", fraction)
		outer := deviation(findSampling(k, nil).outermost(k, 0.1))
		if got := reconstruct(t, k, nil).Noise; got < sigma/1.5 || got > 1.5*sigma || outer < 2*sigma {
			t.Errorf("with %s of k-space it is %g, and that of the outermost samples %g", fraction, got, outer)
		}
	}
}

func TestWhiteningMakesCoilsEqualAndIndependent(t *testing.T) {
	noise, random := grid.NewComplex(1, 3, 1, 500), rand.New(rand.NewPCG(1, 2))
	task.AddNoise(noise.Re, 1, random)
	task.AddNoise(noise.Im, 1, random)
	noise = mixing{{1, 0, 0}, {2i, 3, 0}, {1, 1 - 1i, 0.2}}.apply(noise)
	whiten, colour := whitening(noise, 0)
	white := whiten.apply(noise)
	for pair := range 9 {
		var sum complex64
		for i := range 500 {
			a, b := pair/3*500+i, pair%3*500+i
			sum += complex(white.Re[a], white.Im[a]) * complex(white.Re[b], -white.Im[b])
		}
		if pair/3 == pair%3 {
			sum--
		}
		if cmplx.Abs(complex128(sum)) > 1e-4 {
			t.Errorf("coils %d and %d are off by %g", pair/3, pair%3, sum)
		}
	}
	if d := check.Distance(colour.apply(white).Im, noise.Im); d > 1e-4 {
		t.Errorf("undoing it is off by %g", d)
	}
}

func TestCompressionFollowsTheEnergy(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for rank, want := range map[int]int{3: 3, 20: 20} {
		sources := grid.NewComplex(1, rank, 32, 32)
		task.AddNoise(sources.Re, 1, random)
		k := newMixing(64, rank, func(_, _ int) complex128 { return complex(random.NormFloat64(), random.NormFloat64()) }).apply(sources)
		principal := compression(k, 0)
		if kept := energy(principal.apply(k)) / energy(k); len(principal) > max(want, leastCoils) || len(principal) < want || kept < 1-lostShare {
			t.Errorf("of rank %d, %d coils keep %g", rank, len(principal), kept)
		}
	}
}

func TestCorrectionBringsMapsCloser(t *testing.T) {
	head, arena := scene.Head(64, 64), &vec.Arena{}
	k, truth := scan(t, head, "fraction", "1", "noise", "0"), sensitivities(8, 64, 64)
	s := &slice{fourier: newFourier(64, 64), arena: arena, k: k, maps: sensitivities(8, 64, 64), start: append(head.Re, make([]float32, 64*64)...)}
	s.sampling = findSampling(k, nil)
	scaleColumns(s.maps, func(col int) complex128 { return cmplx.Rect(1, 0.2*math.Sin(float64(col)/10)) })
	distance := func() (sum float64) {
		for i, re := range truth.Re {
			sum += float64(head.Re[i%len(head.Re)]) * math.Hypot(float64(re-s.maps.Re[i]), float64(truth.Im[i]-s.maps.Im[i]))
		}
		return sum
	}
	before := distance()
	_, residual := s.fit(s.problem())
	if s.correctMaps(s.start, s.images(residual, arena)); distance() > before/4 {
		t.Errorf("their error went from %g to %g", before, distance())
	}
}

func TestEveryFourthLineUnfoldsWithASeparateReference(t *testing.T) {
	head := scene.Head(64, 64)
	k := scan(t, head, "fraction", "1", "noise", "0.0005")
	reference := k.Crop(image.Rect(20, 20, 44, 44))
	scaleColumns(k, func(col int) complex128 { return complex(float64(1-min(col%4, 1)), 0) })
	result := reconstruct(t, k, map[string]*grid.Grid{"calibration": reference})
	if psnr := check.PSNR(t, result.Image, head); psnr < 35 || result.Stop != solve.Converged || says(result, "trust") {
		t.Errorf("%.1f dB, %s, with the notes %q", psnr, result.Stop, result.Notes)
	}
}

func TestPartialFourierIsFilledFromTheOtherSide(t *testing.T) {
	object := scene.Head(64, 64)
	task.AddNoise(object.Re, 0.03, rand.New(rand.NewPCG(1, 2))) // texture that no regularizer can guess
	for i, v := range object.Re {
		object.Re[i] = v + 0.2
	}
	k := scan(t, object, "fraction", "1", "coils", "1")
	scaleColumns(k, func(col int) complex128 { return complex(float64(min(col/20, 1)), 0) })
	result, plain := reconstruct(t, k, nil), reconstruct(t, k, map[string]*grid.Grid{"maps": {Frames: 1, Channels: 1, Rows: 64, Cols: 64, Re: ones(64 * 64)}})
	if with, without := check.PSNR(t, result.Image, object), check.PSNR(t, plain.Image, object); with < without+1 || !says(result, "partial Fourier") {
		t.Errorf("%.1f dB, and %.1f without the symmetry; notes %q", with, without, result.Notes)
	}
}

func ones(n int) []float32 {
	x := make([]float32, n)
	vec.Fill(x, 1)
	return x
}

func TestDataThatDoNotFitAreReported(t *testing.T) {
	for want, factor := range map[string]func(col int) complex128{
		"":                     func(int) complex128 { return 1 },
		"1/2 of its columns":   func(col int) complex128 { return cmplx.Rect(1, 0.6*float64(col%2)) },
		"1/3 of its columns":   func(col int) complex128 { return complex(float64(min(col%3, 1)+1), 0) },
		"column 20 of k-space": func(col int) complex128 { return map[bool]complex128{false: 1, true: 8}[col == 20] },
	} {
		k := scan(t, scene.Head(96, 96), "fraction", "1")
		scaleColumns(k, factor)
		if result := reconstruct(t, k, nil); !says(result, want) || says(result, "Do not trust") != (want != "") {
			t.Errorf("want %q, got %q", want, result.Notes)
		}
	}
}

func TestLessNoiseGivesNoWorsePicture(t *testing.T) {
	object := grid.New(1, 1, 64, 72) // it fills the field of view, which the maps cannot follow exactly
	for i := range object.Re {
		object.Re[i] = 0.2 + 0.3*float32((i/72/13+i%72/17)%3)
	}
	psnr := func(noise string) float64 {
		return check.PSNR(t, reconstruct(t, scan(t, object, "coils", "4", "fraction", "0.5", "noise", noise), nil).Image, object)
	}
	if clean, noisy := psnr("0"), psnr("0.002"); clean < noisy-3 {
		t.Errorf("%.1f dB without noise, and %.1f with", clean, noisy)
	}
}
