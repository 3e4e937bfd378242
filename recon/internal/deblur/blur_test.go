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
	if len(result.Notes) != 2 || result.Confidence.Value < sure || !strings.HasPrefix(result.Notes[0], "Found straight motion") {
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

func TestConfidenceSetsTheAmountAndSaysWhy(t *testing.T) {
	for _, c := range []struct {
		blind.Confidence
		amount float64
		words  string
	}{
		{blind.Confidence{Support: 0.9}, 1, "Sure"},
		{blind.Confidence{Support: 0.55}, 0.5, "only faintly. The restoration goes 50%"},
		{blind.Confidence{Support: 1, Conflict: 0.5}, 0, "blurred otherwise, or not at all. The picture is left as it is"},
		{blind.Confidence{Support: 1, Ringing: 0.9}, 0, "Not sure: undoing it leaves echoes"},
	} {
		f := finding{confidence: inWords(c.Confidence)}
		if note := f.confidenceNotes(f.amount())[0]; math.Abs(f.amount()-c.amount) > 1e-9 || !strings.Contains(note, c.words) {
			t.Errorf("%+v: amount %g, %q", c.Confidence, f.amount(), note)
		}
	}
}

func TestAnAmountGoesPartOfTheWay(t *testing.T) {
	shot := photograph(scene.Harbour(30, 700), 0.003, clamp)
	want := deblur(t, shot, wholeSide).Image.Re
	vec.Combine(want, 0.25, want, 0.75, shot.Re)
	if d := check.Distance(deblur(t, shot, wholeSide, "amount", "0.25").Image.Re, want); d > 1e-6 {
		t.Errorf("off by %g", d)
	}
}

func TestAConfinedResultStaysWithinTheInputNearby(t *testing.T) {
	input := grid.New(1, 1, 7, 9)
	input.Re = check.Random(63, 1)
	for row := range 7 {
		line := check.Random(6, uint64(row))
		vec.Scale(line, 3, line)
		want := slices.Clone(line)
		for i := range want {
			var near []float32
			for at, value := range input.Re {
				if dy, dx := at/9-row, at%9-1-i; max(dy*dy, dx*dx) <= mildReach*mildReach {
					near = append(near, value)
				}
			}
			want[i] = min(max(want[i], slices.Min(near)), slices.Max(near))
		}
		if newShot(input, false).confine(line, input.Re, row, 1); check.Distance(line, want) > 1e-6 {
			t.Errorf("row %d is %v, want %v", row, line, want)
		}
	}
}

func TestAnUnsurePSFSparesAllButTheEdges(t *testing.T) {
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

// BenchmarkFindBlur times the estimate alone.
func BenchmarkFindBlur(b *testing.B) {
	for _, c := range []struct {
		name       string
		rows, cols int
	}{{"255x255", 255, 255}, {"1MP", 800, 1250}, {"24MP", 4000, 6000}} {
		b.Run(c.name, func(b *testing.B) {
			shake := grid.New(1, 1, 31, 31)
			for t := 0.0; t < 1; t += 0.002 {
				psf.Splat(shake, 12*math.Sin(4*t)*t, 24*(t-0.5), 1)
			}
			values := check.Values(b, simulator.Params)
			values.Grids["psf"] = shake
			made, err := simulate(scene.Harbour(c.rows, c.cols), values)
			if err != nil {
				b.Fatal(err)
			}
			shot := made.Input.Data
			r := request(b, task.Input{Data: shot, Camera: true})
			for b.Loop() {
				if _, err := newShot(shot, false).findBlur(context.Background(), r, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestCancelAtAnyPointOfAnEstimateIsOnlyAnError(t *testing.T) {
	slow(t)
	shot := photograph(scene.Harbour(64, 72), 0.003, clamp)
	for reports, cancelled := 1, true; cancelled; reports++ {
		ctx, cancel := context.WithCancel(t.Context())
		r, left := request(t, task.Input{Data: shot, Camera: true}, "psf", shake, "iters", "1"), reports
		r.Reporter = task.NewReporter(func(task.Progress) {
			if left--; left == 0 {
				cancel()
			}
		})
		_, err := run(ctx, r)
		if cancel(); err != nil && !errors.Is(err, context.Canceled) || err == nil && reports < 4 {
			t.Fatalf("after %d reports: %v", reports, err)
		}
		cancelled = err != nil
	}
}
