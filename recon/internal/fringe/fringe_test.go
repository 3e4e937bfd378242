package fringe

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var harbour = scene.Grey(scene.Harbour(96, 128))

func shoot(t testing.TB, sharp *grid.Grid, settings ...string) *task.Simulation {
	t.Helper()
	s, err := simulate(sharp, check.Values(t, simulator.Params, settings...))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func separate(t testing.TB, w *grid.Grid, trace bool, settings ...string) *task.Result {
	t.Helper()
	result, err := run(t.Context(), task.Request{
		Input: task.Input{Data: w}, Values: check.Values(t, Task.Params, settings...), Trace: trace, Reporter: task.NewReporter(nil),
	})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestFringesAreFoundAndRemovedAtAnyAngle(t *testing.T) {
	for _, c := range []struct{ angle, low, high float64 }{{0, 0.22, 0.34}, {90, 0.15, 0.2}, {-35, 0.2, 0.201}, {62, 0.3, 0.4}, {-88, 0.42, 0.46}} {
		band := fmt.Sprint(c.low, ":", c.high)
		s := shoot(t, harbour, "angle", fmt.Sprint(c.angle), "band", band)
		result := separate(t, s.Input.Data, false)
		found := givenPattern(param.Values{Text: result.Values})
		if !(math.Abs(math.Remainder(found.Angle*180/math.Pi-c.angle, 180)) < 1) ||
			found.Low > c.low || found.Low < c.low-0.04 || found.High < c.high || found.High > c.high+0.04 {
			t.Errorf("%v: found %v", c, found)
		}
		if before, after := check.PSNR(t, s.Input.Data, s.Truth), check.PSNR(t, result.Image, s.Truth); after < max(before+13, 38) {
			t.Errorf("%v: %.1f dB from %.1f", c, after, before)
		}
	}
}

func TestCurvedFringesGetAWiderSpread(t *testing.T) {
	w := clone(harbour)
	for i := range w.Re {
		row, col := float64(i/w.Cols-48), float64(i%w.Cols-64)
		w.Re[i] *= float32(1 + 0.6*math.Cos(1.7*(row+col*col/1500)))
	}
	if got := check.PSNR(t, separate(t, w, false).Image, harbour); got < 32 {
		t.Errorf("%.1f dB from %.1f", got, check.PSNR(t, w, harbour))
	}
}

func TestAPictureWithoutFringesIsLeftAlone(t *testing.T) {
	noise, flat, shaded := clone(harbour), clone(harbour), clone(harbour)
	vec.Affine(noise.Re, 0.1, check.Random(len(noise.Re), 1), 0.5)
	vec.Fill(flat.Re, 0.5)
	for i := range shaded.Re { // one soft edge, whose power ends as sharply as a band's
		shaded.Re[i] = float32(0.5 + 0.3*math.Tanh(float64(i/shaded.Cols-40)/6))
	}
	for i, w := range []*grid.Grid{harbour, scene.Harbour(240, 320), scene.Head(128, 128), noise, flat, shaded, grid.New(1, 1, 16, 16)} {
		result := separate(t, w, false)
		if !slices.Equal(result.Image.Re, w.Re) || !strings.HasPrefix(result.Notes[0], "No fringes") || claims(task.Input{Data: w}) {
			t.Errorf("picture %d: %v", i, result.Notes)
		}
	}
}

func TestSceneTimesFringesIsTheInputInItsUnits(t *testing.T) {
	colour, stack := scene.Harbour(64, 80), grid.New(2, 3, 64, 80)
	vec.Scale(stack.Frame(0).Re, 4000, colour.Re)
	vec.Scale(stack.Frame(1).Re, 4000, shoot(t, colour, "band", "0.25:0.3").Input.Data.Re)
	result := separate(t, stack, false)
	product := make([]float32, len(stack.Re))
	vec.Mul(product, result.Image.Re, result.Grids["fringes"].Re)
	if d := check.Distance(product, stack.Re); d > 4 || !strings.Contains(result.Notes[0], "1 of 2 frames") {
		t.Errorf("off by %g: %v", d, result.Notes)
	}
	vec.Scale(product, 1.0/2000, result.Image.Re)
	if got := check.PSNR(t, &grid.Grid{Frames: 1, Channels: 3, Rows: 64, Cols: 80, Re: product[len(colour.Re):]}, colour); got < 33 {
		t.Errorf("%.1f dB", got)
	}
}

func TestEveryAlgorithmDescendsToTheSameValue(t *testing.T) {
	if testing.Short() {
		t.Skip("thousands of iterations")
	}
	w := shoot(t, scene.Grey(scene.Harbour(32, 40))).Input.Data
	given := []string{"band", "0.1:0.2", "angle", "1"}
	var least []float64
	for _, a := range []*menu.Algorithm{menu.ASAP, menu.PALM, menu.BCVMFB, menu.BCFB} {
		for _, kind := range penalties {
			trace := separate(t, w, true, append(given, "algo", a.Name, "reg", kind.Name, "inertia", "0", "iters", "15")...).Trace
			for k := 1; k < len(trace); k++ {
				if !(trace[k].Objective < trace[k-1].Objective) {
					t.Fatalf("%s with %s: %v after %v", a.Name, kind.Name, trace[k], trace[k-1])
				}
			}
		}
		least = append(least, separate(t, w, true, append(given, "algo", a.Name, "iters", "1200")...).Trace[1199].Objective)
	}
	if slices.Max(least) > 1.01*slices.Min(least) {
		t.Errorf("%v", least)
	}
}

func TestRegularizersMatchFiniteDifferences(t *testing.T) {
	w := shoot(t, scene.Grey(scene.Harbour(17, 23))).Input.Data
	for _, angle := range []float64{0.3, -1.2} {
		j := newJob(task.Request{Values: check.Values(t, Task.Params, "weight", "0.1", "epsilon", "0.2")})
		m := newModel(w, 0.3, pattern{angle, 0.2, 0.5, 0.1}, j.terms, &vec.Arena{})
		for i, f := range []factor{m.scene, m.fringes} {
			pull, direction := make([]float32, m.len()), check.Random(m.len(), 2)
			vec.Add(f.values, 0.2, check.Random(m.len(), 1))
			f.descent(pull)
			vec.Add(direction, 5, pull)
			const h = 1e-3
			vec.Add(f.values, h, direction)
			ahead := f.cost()
			vec.Add(f.values, -2*h, direction)
			if got, want := -vec.Dot(pull, direction), (ahead-f.cost())/(2*h); math.Abs(got/want-1) > 2e-3 {
				t.Errorf("factor %d at %g: slope %g, want %g", i, angle, got, want)
			}
		}
	}
}

func TestTheTableFollowsEveryPenalty(t *testing.T) {
	for _, kind := range penalties {
		phi := newJob(task.Request{Values: check.Values(t, Task.Params, "reg", kind.Name)}).prior
		table := tabulate(phi)
		for x := float32(1e-5); x < 1e3; x *= 1.37 {
			if got, want := float64(table.at(-x)), phi.Value(float64(x)); !(math.Abs(got/want-1) < 3e-5) || table.at(0) != 0 {
				t.Fatalf("%s at %g: %g, want %g", kind.Name, x, got, want)
			}
		}
	}
}

func TestUnfitInputIsRefused(t *testing.T) {
	with := func(value float64) *grid.Grid {
		w := clone(harbour)
		w.Re[77] = float32(value)
		return w
	}
	for hint, w := range map[string]*grid.Grid{
		"complex": grid.NewComplex(1, 1, 20, 20), "40 × 3": grid.New(1, 1, 3, 40), "NaN": with(math.NaN()), "infinity": with(math.Inf(1)), "negative": with(-1),
	} {
		if err := accepts(task.Input{Data: w}); err == nil || !strings.Contains(err.Error(), hint) {
			t.Errorf("%s: %v", hint, err)
		}
	}
	for _, band := range []string{"0.3", "0.3:0.2", "0.2:0.6", "a:b", "0.1:0.2:0.3"} {
		if _, err := param.Resolve(Task.Params, map[string]string{"band": band}, nil); err == nil || !strings.Contains(err.Error(), "LOW:HIGH") {
			t.Errorf("%s: %v", band, err)
		}
	}
}

func TestExtremeSettingsStayFinite(t *testing.T) {
	for _, w := range []*grid.Grid{scene.Grey(scene.Harbour(16, 50)), grid.New(1, 1, 19, 16)} {
		for _, settings := range [][]string{
			{"band", "0.001:0.002"}, {"band", "0.499:0.5"}, {"band", "0.001:0.5", "spread", "0.5"}, {"band", "0.2:0.3", "spread", "1e-5", "weight", "1e3"},
			{"angle", "90"}, {"spread", "0.01"},
		} {
			if x := separate(t, w, false, append(settings, "iters", "5")...).Image.Re; !(vec.Dot(x, x) < 1e6) {
				t.Errorf("%v: energy %g", settings, vec.Dot(x, x))
			}
		}
	}
}

// BenchmarkPaperSize finds and removes the fringes in a frame of 424 × 1000.
func BenchmarkPaperSize(b *testing.B) {
	s := shoot(b, scene.Grey(scene.Harbour(424, 1000)), "band", "0.22:0.34", "angle", "0.2")
	for _, a := range []*menu.Algorithm{menu.ASAP, menu.PALM, menu.BCVMFB, menu.BCFB} {
		b.Run(a.Name, func(b *testing.B) {
			var result *task.Result
			for b.Loop() {
				result = separate(b, s.Input.Data, false, "algo", a.Name)
			}
			b.ReportMetric(check.PSNR(b, result.Image, s.Truth), "dB")
		})
	}
}

func clone(g *grid.Grid) *grid.Grid { return g.Crop(image.Rect(0, 0, g.Cols, g.Rows)) }
