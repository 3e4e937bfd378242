package deblur

import (
	"context"
	"errors"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func request(t testing.TB, in task.Input, settings ...string) task.Request {
	return task.Request{Input: in, Values: check.Values(t, Task.Params, settings...), Reporter: task.NewReporter(nil)}
}

// slow skips a test that estimates a blur, which takes the race detector too long.
func slow(t *testing.T) {
	if testing.Short() {
		t.Skip("an estimate is slow")
	}
}

func mustRun(t *testing.T, r task.Request) *task.Result {
	t.Helper()
	result, err := run(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestTheBlurIsFoundOnceAndNamed(t *testing.T) {
	slow(t)
	sharp := scene.Harbour(120, 150)
	shot := photograph(sharp, 0.004, clamp)
	r := request(t, task.Input{Data: shot, Memo: &task.Memo{}})
	result := mustRun(t, r)
	if loss := check.PSNR(t, deblur(t, shot, wholeSide).Image, sharp) - check.PSNR(t, result.Image, sharp); loss > 1 {
		t.Errorf("%.1f dB behind the true PSF", loss)
	}
	if len(result.Notes) != 1 || !strings.HasPrefix(result.Notes[0], "Found straight motion") {
		t.Errorf("notes %q", result.Notes)
	}
	if named := deblur(t, shot, wholeSide, "psf", result.Values["psf"]); !slices.Equal(named.Grids["psf"].Re, result.Grids["psf"].Re) {
		t.Errorf("%s is another PSF", result.Values["psf"])
	}

	r = request(t, r.Input, "strength", "2")
	r.Reporter = task.NewReporter(func(p task.Progress) {
		if p.Stage != "sharpening" {
			t.Errorf("the second run is %s", p.Stage)
		}
	})
	mustRun(t, r)
}

func TestARegionChoosesBetweenSharpAndBlurred(t *testing.T) {
	slow(t)
	sharp := scene.Grey(scene.Harbour(120, 150))
	both := grid.New(1, 1, 240, 150)
	copy(both.Re[copy(both.Re, sharp.Re):], photograph(sharp, 0.003, clamp).Re)
	in := task.Input{Data: both, Memo: &task.Memo{}}
	if top := mustRun(t, request(t, in, "region", "0,0,150,120")); !slices.Equal(top.Image.Re, both.Re) || !strings.HasPrefix(top.Notes[0], "No blur") {
		t.Errorf("the sharp half: %q", top.Notes)
	}
	if bottom := mustRun(t, request(t, in, "region", "0,120,150,120")); !strings.HasPrefix(bottom.Values["psf"], "motion:") {
		t.Errorf("the blurred half: %q", bottom.Notes)
	}
	var wrong *param.Error
	if _, err := run(t.Context(), request(t, in, "region", "140,0,100,100")); !errors.As(err, &wrong) || wrong.Name != "region" {
		t.Errorf("a region at the edge gives %v", err)
	}
}

func TestTheRichestRegionHasEdgesInManyDirections(t *testing.T) {
	picture := grid.New(1, 1, 200, 600)
	for i := range picture.Re {
		switch row, col := i/600, i%600; {
		case col < 200:
			picture.Re[i] = 0.9 * float32(col/8%2)
		case col >= 400 && row >= 100:
			picture.Re[i] = 0.3 * float32((col/8+row/8)%2)
		}
	}
	s := newShot(picture, false)
	if got := s.richest(s.bounds(), 64); got.Size() != image.Pt(64, 64) || !got.In(image.Rect(390, 90, 600, 200)) {
		t.Errorf("chose %v", got)
	}
}

func TestACamerasFileIsUndoneInTheLightThatFits(t *testing.T) {
	slow(t)
	light := scene.Grey(scene.Harbour(150, 180))
	stored := photograph(light, 0.001, clamp)
	srgb{}.decode(light.Re)
	linear := photograph(light, 0.0003, clamp)
	srgb{}.encode(linear.Re)
	for want, shot := range map[string]*grid.Grid{"linear": linear, "stored": stored} {
		if got := mustRun(t, request(t, task.Input{Data: shot, Camera: true})).Values["light"]; got != want {
			t.Errorf("light %s, want %s", got, want)
		}
	}
}

func TestRefineMendsAGuessWithEveryStructure(t *testing.T) {
	slow(t)
	sharp := scene.Grey(scene.Harbour(96, 120))
	shot := photograph(sharp, 0.003, clamp)
	best := check.PSNR(t, deblur(t, shot, wholeSide).Image, sharp)
	var last []float32
	for _, structure := range []string{"family", "rings", "free"} {
		result := deblur(t, shot, wholeSide, "psf", "motion:9,38", "refine", "true", "structure", structure)
		if loss := best - check.PSNR(t, result.Image, sharp); loss > 1 || slices.Equal(last, result.Grids["psf"].Re) {
			t.Errorf("%s: %.1f dB behind the true PSF, or with the last structure's", structure, loss)
		}
		last = result.Grids["psf"].Re
	}
}

func TestAWrongBlurFailsItsTrialUnlessItIsGentle(t *testing.T) {
	sharp, wrong := scene.Grey(scene.Harbour(96, 120)), psf.Disc.New(5)
	s := newShot(photograph(sharp, 0.003, clamp), false)
	for k, want := range map[*grid.Grid]bool{wrong: true, gentle(wrong): false, psf.Motion.New(7, 30): false} {
		f := finding{Blur: blind.Blur{PSF: k, Family: psf.Disc}, shot: s, estimated: true, region: s.bounds()}
		if got, err := f.fails(t.Context()); got != want || err != nil {
			t.Errorf("%d × %d: fails is %t, %v", k.Rows, k.Cols, got, err)
		}
	}
}

func TestDoubtSparesAllButTheEdges(t *testing.T) {
	plane, mask := make([]float32, 20*20), make([]float32, 20*20)
	vec.Fill(plane[200:], 0.5)
	vec.Fill(mask, 1)
	distrustEdges(mask, plane, 20, 0.1, &vec.Arena{})
	if flat, steep := mask[5*20+10], mask[10*20+10]; math.Abs(float64(flat)-1) > 1e-3 || steep > 0.1 || steep <= 0 {
		t.Errorf("the mask is %g where it is flat, and %g at the edge", flat, steep)
	}
}

func TestClippedHighlightsDoNotRing(t *testing.T) {
	for _, lit := range []*grid.Grid{scene.Harbour(64, 80), scene.Grey(scene.Harbour(64, 80))} {
		for i := range 5 * 5 {
			lit.Re[(30+i/5)*lit.Cols+40+i%5] = 3 // in colour, only red clips
		}
		shot := photograph(lit, 0.002, clamp)
		vec.AtMost(lit.Re, lit.Re, 1)
		vec.AtMost(shot.Re, shot.Re, 1)
		score := func(white string) float64 {
			result := deblur(t, shot, wholeSide, "white", white, "noise", gaussian).Image
			vec.AtMost(result.Re, result.Re, 1)
			return check.PSNR(t, result, lit)
		}
		if ignored, allowed := score("0"), score("auto"); allowed < ignored+2 {
			t.Errorf("%d channels: %.1f dB, and %.1f if the clipping is ignored", lit.Channels, allowed, ignored)
		}
	}
}

func TestSRGBFollowsItsFormula(t *testing.T) {
	stored, want := make([]float32, 1200), make([]float32, 1200)
	for i := range stored {
		v := float64(i-100) / 1000
		if stored[i], want[i] = float32(v), float32(v/12.92); v > 0.04045 {
			want[i] = float32(math.Pow((v+0.055)/1.055, 2.4))
		}
	}
	values := append(slices.Clone(stored), float32(math.NaN()))
	if (srgb{}).decode(values); check.Distance(values[:1200], want) > 2e-6 || finite(values[1200]) {
		t.Errorf("decode is off by %g, and makes %g of NaN", check.Distance(values[:1200], want), values[1200])
	}
	if (srgb{}).encode(want); check.Distance(want, stored) > 2e-6 {
		t.Errorf("encode is off by %g", check.Distance(want, stored))
	}
}

// BenchmarkFindBlur times the estimate alone. A camera's file is judged in both lights.
func BenchmarkFindBlur(b *testing.B) {
	for _, c := range []struct {
		name       string
		rows, cols int
		camera     bool
	}{{"255x255", 255, 255, false}, {"24MP", 4000, 6000, false}, {"24MP-camera", 4000, 6000, true}} {
		b.Run(c.name, func(b *testing.B) {
			part, shot := photograph(scene.Harbour(min(c.rows, 800), min(c.cols, 1000)), 0.005, clamp), grid.New(1, 3, c.rows, c.cols)
			for i := range len(shot.Re) / part.Cols {
				row := i * part.Cols / c.cols
				copy(shot.Re[i*part.Cols:], vec.Part(part.Plane(0, row/c.rows), row%part.Rows, part.Cols))
			}
			r := request(b, task.Input{Data: shot, Camera: c.camera})
			for b.Loop() {
				if _, err := newShot(shot, false).findBlur(context.Background(), r); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
