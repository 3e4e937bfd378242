package deblur

import (
	"image"
	"math"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

const spec = "motion:7,30"

// photograph blurs directly, reading beyond the edges through index.
func photograph(sharp *grid.Grid, noise float32, index func(i, n int) int) *grid.Grid {
	k, shot := psf.Motion.New(7, 30), grid.New(1, sharp.Channels, sharp.Rows, sharp.Cols)
	vec.Scale(shot.Re, noise, check.Random(len(shot.Re), 1))
	for i := range shot.Re {
		plane, row, col := sharp.Plane(0, i/(sharp.Rows*sharp.Cols)), i/sharp.Cols%sharp.Rows, i%sharp.Cols
		for j, weight := range k.Re {
			shot.Re[i] += weight * plane[index(row-j/k.Cols+k.Rows/2, sharp.Rows)*sharp.Cols+index(col-j%k.Cols+k.Cols/2, sharp.Cols)]
		}
	}
	return shot
}

func clamp(i, n int) int { return min(max(i, 0), n-1) }

var borders = map[string]func(i, n int) int{
	unknown:  clamp,
	periodic: func(i, n int) int { return (i + n) % n },
	reflect:  func(i, n int) int { return min(max(i, -1-i), 2*n-1-i) },
}

func deblur(t *testing.T, shot *grid.Grid, whole int, settings ...string) *task.Result {
	t.Helper()
	values := check.Values(t, Task.Params, append([]string{"psf", spec}, settings...)...)
	result, err := runTiled(t.Context(), task.Request{Input: task.Input{Data: shot}, Values: values, Reporter: task.NewReporter(nil)}, whole)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEveryBorderSharpensAndFindsTheNoise(t *testing.T) {
	sharp := scene.Harbour(90, 121)
	for name, index := range borders {
		shot := photograph(sharp, 0.005, index)
		result := deblur(t, shot, wholeSide, "boundary", name)
		if gain := check.PSNR(t, result.Image, sharp) - check.PSNR(t, shot, sharp); gain < 6 {
			t.Errorf("%s gains %.1f dB", name, gain)
		}
		if math.Abs(result.Noise/0.005-1) > 0.35 {
			t.Errorf("%s: noise %g, want 0.005", name, result.Noise)
		}
	}
}

func TestEveryChoiceSharpens(t *testing.T) {
	sharp := scene.Grey(scene.Harbour(48, 64))
	shot := photograph(sharp, 0.003, clamp)
	try := func(settings ...string) {
		if gain := check.PSNR(t, deblur(t, shot, wholeSide, settings...).Image, sharp) - check.PSNR(t, shot, sharp); gain < 2 {
			t.Errorf("%v gains %.1f dB", settings, gain)
		}
	}
	for i, kind := range menu.Penalties {
		for _, filters := range menu.Transforms {
			if filters != linop.Pixels {
				try("reg", kind.Name, "on", filters.Name)
			}
		}
		for j, a := range menu.Algorithms {
			if !testing.Short() || i%len(menu.Algorithms) == j {
				try("reg", kind.Name, "algo", a.Name)
			}
		}
	}
}

func TestPixelsSuitStars(t *testing.T) {
	stars := grid.New(1, 1, 48, 64)
	for i := 200; i < 2800; i += 211 {
		stars.Re[i] = 1
	}
	shot := photograph(stars, 0.002, clamp)
	for _, kind := range menu.Penalties {
		result := deblur(t, shot, wholeSide, "reg", kind.Name, "on", "pixels")
		if gain := check.PSNR(t, result.Image, stars) - check.PSNR(t, shot, stars); gain < 6 {
			t.Errorf("%s gains %.1f dB", kind.Name, gain)
		}
	}
}

func TestTilesMatchTheWholeFrame(t *testing.T) {
	sharp := scene.Grey(scene.Harbour(60, 1100))
	for name, index := range borders {
		shot := photograph(sharp, 0.005, index)
		tiled, whole := deblur(t, shot, wholeSide, "boundary", name).Image, deblur(t, shot, 2000, "boundary", name).Image
		if psnr := check.PSNR(t, tiled, whole); psnr < 46 || psnr == 200 {
			t.Errorf("%s: tiles are %.1f dB from the whole frame", name, psnr)
		}
	}
}

func TestSpansCoverAnAxis(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, radius := rapid.IntRange(1, 9000).Draw(t, "n"), rapid.IntRange(0, 200).Draw(t, "radius")
		wraps, next := rapid.Bool().Draw(t, "wraps"), 0
		spans := cut(0, n, n, radius, wholeSide, wraps)
		for _, s := range spans {
			rim := min(s.seen[0]-s.area[0], s.area[1]-s.seen[1])
			if s.core[0] != next || s.core[1] <= next || s.core[0] < s.seen[0] || s.core[1] > s.seen[1] ||
				s.area[1]-s.area[0] != spans[0].area[1]-spans[0].area[0] || !wraps && (rim < radius || s.seen[0] < 0 || s.seen[1] > n) {
				t.Fatalf("%+v in %+v", s, spans)
			}
			next = s.core[1]
		}
		if next != n {
			t.Fatalf("%+v ends at %d", spans, next)
		}
	})
}

func TestThreadsDoNotChangeTheBytes(t *testing.T) {
	shot := photograph(scene.Harbour(24, 700), 0.01, clamp)
	many := deblur(t, shot, wholeSide).Image
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !slices.Equal(many.Re, deblur(t, shot, wholeSide).Image.Re) {
		t.Error("one thread gives another result")
	}
}

func TestResultsKeepTheInputsUnits(t *testing.T) {
	shot := photograph(scene.Harbour(40, 50), 0.01, clamp)
	want := deblur(t, shot, wholeSide, "reg", "tv", "weight", "0.002").Image
	vec.Scale(shot.Re, 5000, shot.Re)
	got := deblur(t, shot, wholeSide, "reg", "tv", "weight", "10").Image
	vec.Scale(got.Re, 1.0/5000, got.Re)
	if d := check.Distance(got.Re, want.Re); d > 1e-3 {
		t.Errorf("off by %g", d)
	}
}

func TestConstantPicturesOfAnySizeStayConstant(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {1, 40}, {40, 2}, {5, 5}} {
		for _, value := range []float32{0, 0.5} {
			shot := grid.New(2, 3, size.Y, size.X)
			vec.Fill(shot.Re, value)
			for name := range borders {
				if d := check.Distance(deblur(t, shot, wholeSide, "boundary", name, "light", "linear").Image.Re, shot.Re); d > 2e-3 {
					t.Errorf("%v of %g, %s: off by %g", size, value, name, d)
				}
			}
		}
	}
}

func TestNaNIsUnobserved(t *testing.T) {
	sharp := scene.Harbour(48, 64)
	shot := photograph(sharp, 0.003, clamp)
	clean := check.PSNR(t, deblur(t, shot, wholeSide).Image, sharp)
	shot.Re[0], shot.Re[1000], shot.Re[5000] = float32(math.NaN()), float32(math.NaN()), float32(math.Inf(1))
	if got := check.PSNR(t, deblur(t, shot, wholeSide).Image, sharp); got < clean-1.5 {
		t.Errorf("%.1f dB with three holes, %.1f without", got, clean)
	}
}

func TestLinearLightUndoesABlurOfTheLight(t *testing.T) {
	sharp, light := scene.Harbour(60, 80), scene.Harbour(60, 80)
	srgb{}.decode(light.Re)
	shot := photograph(light, 0.001, clamp)
	srgb{}.encode(shot.Re)
	linear, stored := deblur(t, shot, wholeSide, "light", "linear").Image, deblur(t, shot, wholeSide, "light", "stored").Image
	if a, b := check.PSNR(t, linear, sharp), check.PSNR(t, stored, sharp); a < b+2 {
		t.Errorf("linear %.1f dB, stored %.1f", a, b)
	}
}

func TestBrightnessGoesOnAfterColourHasSettled(t *testing.T) {
	sharp := scene.Harbour(96, 128)
	shot := photograph(sharp, 0.01, clamp)
	score := func(settings ...string) float64 {
		return check.PSNR(t, deblur(t, shot, wholeSide, settings...).Image, sharp)
	}
	got, settled, full := score(), score("iters", "2", "tol", "0"), score("iters", "8", "tol", "0")
	if got < (settled+full)/2 || got >= full || got != score("iters", "20") {
		t.Errorf("%.2f dB, against %.2f if all planes stop with the colour and %.2f if none does", got, settled, full)
	}
}
