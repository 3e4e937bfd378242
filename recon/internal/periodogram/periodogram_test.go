package periodogram

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"math/cmplx"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/vec"
)

func TestResponseIsTheSquaredTransform(t *testing.T) {
	p, k := New(200, 240), psf.Motion.New(5, 30)
	p, _ = p.Thin(make([]float32, len(p.Down)), 300)
	for i, got := range p.Response(k) {
		var sum complex128
		for j, value := range k.Re {
			sum += cmplx.Rect(float64(value), 2*math.Pi*float64(p.Down[i]*float32(j/k.Cols)+p.Across[i]*float32(j%k.Cols)))
		}
		if want := math.Pow(cmplx.Abs(sum), 2); math.Abs(float64(got)-want) > 2e-3 {
			t.Fatalf("at %g, %g: %g, want %g", p.Down[i], p.Across[i], got, want)
		}
	}
}

func TestAnEnvelopeIgnoresAnEcho(t *testing.T) {
	p, twins := New(64, 64), grid.New(1, 1, 1, 21)
	twins.Re[0], twins.Re[20] = 0.5, 0.5
	for _, value := range p.Envelope(twins, 3) {
		if math.Abs(float64(value)-0.5) > 1e-3 {
			t.Fatalf("%g, want 0.5", value)
		}
	}
}

func TestFitRecoversAKnownSpectrum(t *testing.T) {
	p := New(96, 96)
	response, power := p.Response(psf.Disc.New(3)), make([]float32, len(p.Down))
	for i := range power {
		power[i] = 1e-6 + response[i]*2e-5/(p.Down[i]*p.Down[i]+p.Across[i]*p.Across[i]+1e-4)
	}
	model := p.NewModel(power, false)
	right, wrong := model.Fit(response, nil), model.Fit(p.Response(psf.Disc.New(3.3)), nil)
	if right.Cost > 0.01 || wrong.Cost < right.Cost+0.003 || math.Abs(right.White/1e-6-1) > 0.1 {
		t.Errorf("cost %g with the true blur and %g with another; white noise %g", right.Cost, wrong.Cost, right.White)
	}
}

func TestJPEGIsNotTakenForACleanSensor(t *testing.T) {
	const side, noise = 256, 0.006
	p, k, shot := New(side, side), psf.Disc.New(3), scene.Grey(scene.Harbour(side, side)).Re
	linop.NewConvolution(linop.NewKernel(k, linop.Shape{Rows: side, Cols: side}), 1, &vec.Arena{}).Forward(shot, shot)
	vec.Add(shot, noise, check.Random(len(shot), 1))
	power := p.Power(shot)
	if found, factor := Noise(power, p.Quiet(k)), p.Coarseness(power, k); math.Abs(found/noise-1) > 0.1 || factor != 1 {
		t.Errorf("white noise: %g × %g, want %g × 1", found, factor, noise)
	}

	picture, file := image.NewGray(image.Rect(0, 0, side, side)), &bytes.Buffer{}
	for i, value := range shot {
		picture.Pix[i] = uint8(255*min(max(value, 0), 1) + 0.5)
	}
	if err := jpeg.Encode(file, picture, &jpeg.Options{Quality: 85}); err != nil {
		t.Fatal(err)
	}
	decoded, err := jpeg.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	for i, value := range decoded.(*image.Gray).Pix {
		shot[i] = float32(value) / 255
	}
	power = p.Power(shot)
	if finest, factor := Noise(power, p.Quiet(k)), p.Coarseness(power, k); finest > noise/2 || finest*factor < noise/2 || finest*factor > 1.5*noise {
		t.Errorf("after JPEG: %g × %g, from %g", finest, factor, noise)
	}
}
