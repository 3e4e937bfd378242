package deblur

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

const nightGain, nightRead = 4e-4, 2e-3

// night returns a dim scene with lamps of 20 times white, shaken, counted, clipped and encoded; and its truth.
func night(rows, cols, lamps int) (shot, truth *grid.Grid) {
	truth = scene.Harbour(rows, cols)
	srgb{}.decode(truth.Re)
	vec.Scale(truth.Re, 0.1, truth.Re)
	for lamp := range lamps {
		for i := range 27 {
			truth.Plane(0, i/9)[(rows*(lamp+1)/6+i/3%3)*cols+cols*(1+lamp*2%5)/7+i%3] = float32(20 - 4*(i/9))
		}
	}
	shot = photograph(truth, 0, clamp)
	random := rand.New(rand.NewPCG(1, 2))
	for i, light := range shot.Re {
		shot.Re[i] += float32(math.Sqrt(nightGain*float64(light)+nightRead*nightRead) * random.NormFloat64())
	}
	for _, g := range []*grid.Grid{shot, truth} {
		vec.AtMost(g.Re, g.Re, 1)
		srgb{}.encode(g.Re)
		vec.AtLeast(g.Re, g.Re, 0)
	}
	return shot, truth
}

func develop(t *testing.T, in task.Input, settings ...string) *task.Result {
	t.Helper()
	in.Description.White = 1
	return mustRun(t, request(t, in, append([]string{"psf", spec}, settings...)...))
}

func TestANightSceneIsRestoredAsCountedPhotons(t *testing.T) {
	shot, truth := night(150, 200, 4)
	gain := func(r *task.Result) float64 { return check.PSNR(t, r.Image, truth) - check.PSNR(t, shot, truth) }
	result := develop(t, task.Input{Data: shot}) // not even EXIF says that it is a photograph
	if v := result.Values; v["noise"] != photons || v["light"] != "linear" || gain(result) < 5 {
		t.Errorf("it gains %.1f dB with %v", gain(result), v)
	}
	for _, reg := range []string{"tikhonov", "tv", "logsum", "lp"} {
		if got := gain(develop(t, task.Input{Data: shot, Camera: true}, "noise", photons, "reg", reg)); got < 3 {
			t.Errorf("%s gains %.1f dB", reg, got)
		}
	}
}

func TestGainAndReadNoiseAreEstimated(t *testing.T) {
	shot, _ := night(200, 256, 0)
	used := develop(t, task.Input{Data: shot, Camera: true}, "noise", photons, "iters", "1").Values
	for name, want := range map[string]float64{"gain": nightGain, "read-noise": nightRead} {
		if got, _ := strconv.ParseFloat(used[name], 64); math.Abs(got/want-1) > 0.4 {
			t.Errorf("%s is %g, want %g", name, got, want)
		}
	}
}

func TestWhatRulesOutPhotons(t *testing.T) {
	shot, _ := night(40, 48, 4)
	in := task.Input{Data: shot, Camera: true}
	for _, settings := range [][]string{{"weight", "1e-3"}, {"algo", "asap"}, {"algo", "spa", "delta", "0.1"}} {
		if noise := develop(t, in, append(settings, "iters", "2")...).Values["noise"]; noise != gaussian {
			t.Errorf("%v: %s", settings, noise)
		}
	}
	_, err := run(t.Context(), request(t, in, "psf", spec, "noise", photons, "algo", "asap"))
	if refused, ok := errors.AsType[*param.Error](err); !ok || !strings.Contains(refused.Reason, "Gaussian") {
		t.Errorf("ASAP with photons: %v", err)
	}
	if noise := develop(t, task.Input{Data: photograph(scene.Harbour(64, 80), 0.005, clamp), Camera: true}).Values["noise"]; noise != gaussian {
		t.Errorf("daylight: %s", noise)
	}
}

func TestWhiteIsFoundWhereItLies(t *testing.T) {
	for _, c := range []struct {
		name             string
		ceiling, ringing float32
		want             float32
	}{
		{"12 bits of 16", 4095.0 / 65535, 0, 4095.0 / 65535}, {"a JPEG's", 250.0 / 255, 4.0 / 255, 250.0 / 255}, {"none", 0.5, -1, 0},
	} {
		shot := photograph(scene.Harbour(90, 120), 0.004, clamp)
		if vec.Scale(shot.Re, 1.3*c.ceiling, shot.Re); c.ringing >= 0 {
			vec.AtMost(shot.Re, shot.Re, c.ceiling)
			for i := 0; i < len(shot.Re); i += 11 {
				shot.Re[i] += c.ringing
			}
		}
		if got := newSurvey(shot, 1).white; got != c.want {
			t.Errorf("%s: %g, want %g", c.name, got, c.want)
		}
	}
}

func TestAClippedAreaStaysWhite(t *testing.T) {
	light := scene.Harbour(80, 100)
	inside := func(i, margin int) bool {
		row, col := i/100%80, i%100
		return min(row-20, 59-row, col-25, 74-col) >= margin
	}
	for i := range light.Re {
		if light.Re[i] *= 0.3; inside(i, 0) {
			light.Re[i] = float32(6 - i/8000)
		}
	}
	shot := photograph(light, 0.002, clamp)
	vec.AtMost(shot.Re, shot.Re, 1)
	for _, noise := range []string{gaussian, photons} {
		for i, value := range develop(t, task.Input{Data: shot}, "noise", noise, "light", "stored").Image.Re {
			if inside(i, 2) && value < 0.99 {
				t.Fatalf("%s: value %d is %g", noise, i, value)
			}
		}
	}
}

func TestOutliersPrintNoKernel(t *testing.T) {
	sharp := scene.Grey(scene.Harbour(96, 128))
	vec.Scale(sharp.Re, 0.5, sharp.Re)
	shot := photograph(sharp, 0.002, clamp)
	clean := check.PSNR(t, deblur(t, shot, wholeSide).Image, sharp)
	for _, at := range []int{1300, 2650, 2651, 2778, 2779, 5000, 9000} {
		shot.Re[at] = 0.95
	}
	shot.Re[1340] = 0
	result := deblur(t, shot, wholeSide)
	got, kept := check.PSNR(t, result.Image, sharp), check.PSNR(t, deblur(t, shot, wholeSide, "keep-outliers", "true").Image, sharp)
	if got < clean-0.5 || kept > clean-3 || !strings.Contains(strings.Join(result.Notes, " "), "left out: 8.") {
		t.Errorf("%.1f dB, against %.1f without outliers and %.1f with them believed: %q", got, clean, kept, result.Notes)
	}
}

func powerCurve(exponent float64) (table []float32) {
	for i := range 4096 {
		table = append(table, float32(math.Pow(float64(i)/4095, exponent)))
	}
	return table
}

func TestLightFollowsTheProfile(t *testing.T) {
	for _, exponent := range []float32{1, 1.8} {
		sharp := scene.Harbour(60, 80)
		light := grid.New(1, 3, 60, 80)
		vec.Pow(light.Re, sharp.Re, exponent)
		shot := photograph(light, 0.0005, clamp)
		vec.AtLeast(shot.Re, shot.Re, 0)
		vec.Pow(shot.Re, shot.Re, 1/exponent)
		in := task.Input{Data: shot, Camera: true}
		asSRGB := check.PSNR(t, develop(t, in).Image, sharp)
		in.Description.Transfer = [][]float32{powerCurve(float64(exponent))}
		if got := check.PSNR(t, develop(t, in).Image, sharp); got < asSRGB+1 {
			t.Errorf("exponent %g: %.1f dB, and %.1f as sRGB", exponent, got, asSRGB)
		}
	}
}

func TestTransfersGoThereAndBack(t *testing.T) {
	stored := []float32{-0.1, 0, 0.002, 0.04, 0.5, 0.999, 1, 1.7}
	for _, curve := range []transfer{srgb{}, newTabulated(powerCurve(1)), newTabulated(powerCurve(2.2))} {
		values := slices.Clone(stored)
		curve.decode(values)
		if curve.encode(values); check.Distance(values, stored) > 3e-4 {
			t.Errorf("%T gives %v", curve, values)
		}
	}
}

func TestLightIsToldFromThePicture(t *testing.T) {
	sharp := scene.Harbour(96, 128)
	if light := develop(t, task.Input{Data: photograph(sharp, 0.003, clamp)}).Values["light"]; light != "stored" {
		t.Errorf("blurred as stored: %s", light)
	}
	srgb{}.decode(sharp.Re)
	shot := photograph(sharp, 0.001, clamp)
	srgb{}.encode(shot.Re)
	if light := develop(t, task.Input{Data: shot}).Values["light"]; light != "linear" {
		t.Errorf("blurred in linear light: %s", light)
	}
}
