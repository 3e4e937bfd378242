package phase

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var geometries = []string{"radon", "fourier", "coded"}

func setCurvatures(t testing.TB, object *grid.Grid, settings ...string) *task.Simulation {
	t.Helper()
	s, err := simulate(object, check.Values(t, simulator.Params, settings...))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func retrieve(t testing.TB, in task.Input, trace bool, settings ...string) *task.Result {
	t.Helper()
	result, err := run(t.Context(), task.Request{Input: in, Values: check.Values(t, Task.Params, settings...), Trace: trace, Reporter: task.NewReporter(nil)})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// snr is the paper's.
func snr(v, truth *grid.Grid) float64 {
	gap := slices.Clone(v.Re)
	vec.Add(gap, -1, truth.Re)
	return 10 * math.Log10(vec.Dot(truth.Re, truth.Re)/vec.Dot(gap, gap))
}

func TestEveryGeometryIsRecoveredInAnyUnits(t *testing.T) {
	if testing.Short() {
		t.Skip("thousands of iterations")
	}
	for geometry, want := range map[string]float64{"radon": 22, "fourier": 30, "coded": 42} {
		s := setCurvatures(t, scene.Casting(36, 45), "geometry", geometry, "noise", "0.005")
		for _, unit := range []float32{1, 1e-12} {
			vec.Scale(s.Input.Data.Re, unit, s.Input.Data.Re)
			vec.Scale(s.Truth.Re, unit, s.Truth.Re)
			result := retrieve(t, s.Input, false)
			if got := snr(result.Image, s.Truth); !(got > want) {
				t.Errorf("%s in units of %g: %.1f dB", geometry, unit, got)
			}
			if ratio := result.Noise / float64(0.005*unit); geometry != "radon" && math.Abs(ratio-1) > 0.15 {
				t.Errorf("%s: the noise is off by a factor of %.2f", geometry, ratio)
			}
		}
	}
}

func TestTheNoiseOfProjectionsIsFound(t *testing.T) {
	if got := retrieve(t, setCurvatures(t, nil, "size", "48", "noise", "2").Input, false, "iters", "1").Noise; math.Abs(got-2) > 0.3 {
		t.Errorf("got %g", got)
	}
}

func TestEveryAlgorithmDescendsToTheSameValue(t *testing.T) {
	if testing.Short() {
		t.Skip("thousands of iterations")
	}
	for _, geometry := range geometries {
		in := setCurvatures(t, scene.Casting(14, 17), "geometry", geometry, "noise", "0.05").Input
		var least []float64
		for _, algo := range [][]string{{"algo", "bcvmfb"}, {"algo", "bcvmfb", "metric", "paper"}, {"algo", "palm"}, {"algo", "bcfb"}} {
			for _, block := range []string{"1", "7", "40"} {
				trace := retrieve(t, in, true, append(algo, "block", block, "inertia", "0", "iters", "4", "tol", "0")...).Trace
				for k := 1; k < len(trace); k++ {
					if !(trace[k].Objective < trace[k-1].Objective) {
						t.Fatalf("%s, %v in blocks of %s: %v after %v", geometry, algo, block, trace[k], trace[k-1])
					}
				}
			}
			least = append(least, retrieve(t, in, true, append(algo, "iters", "300", "tol", "0")...).Trace[299].Objective)
		}
		if slices.Max(least) > 1.01*slices.Min(least) {
			t.Errorf("%s: %v", geometry, least)
		}
	}
}

func TestBoundsAndSupportHold(t *testing.T) {
	s := setCurvatures(t, scene.Casting(24, 24), "geometry", "coded")
	values := check.Values(t, Task.Params, "bounds", "0.3:0.7")
	values.Grids["support"] = grid.New(1, 1, 24, 24)
	vec.Fill(values.Grids["support"].Re[5*24:], 0.2)
	result, err := run(t.Context(), task.Request{Input: s.Input, Values: values, Reporter: task.NewReporter(nil)})
	if err != nil {
		t.Fatal(err)
	}
	outside, inside := result.Image.Re[:5*24], result.Image.Re[5*24:]
	if vec.Dot(outside, outside) != 0 || slices.Min(inside) < 0.2999 || slices.Max(inside) > 0.7001 {
		t.Errorf("from %g to %g inside, up to %g outside", slices.Min(inside), slices.Max(inside), slices.Max(outside))
	}
	if !strings.Contains(result.Notes[0], "not the object") {
		t.Errorf("a poor fit goes unremarked: %v", result.Notes)
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, geometry := range []string{"radon", "coded"} {
		in := setCurvatures(t, nil, "geometry", geometry, "size", "48").Input
		many := retrieve(t, in, false, "iters", "2")
		threads := runtime.GOMAXPROCS(1)
		one := retrieve(t, in, false, "iters", "2")
		runtime.GOMAXPROCS(threads)
		if !slices.Equal(one.Image.Re, many.Image.Re) {
			t.Errorf("%s: off by %g", geometry, check.Distance(one.Image.Re, many.Image.Re))
		}
	}
}

// BenchmarkPaperSize has 256 × 256 pixels, 256 lines and 360 angles. The paper reports 27.6 dB.
func BenchmarkPaperSize(b *testing.B) {
	s := setCurvatures(b, nil, "size", "256", "lines", "256", "pairs", "180")
	b.ReportAllocs()
	var result *task.Result
	for b.Loop() {
		result = retrieve(b, s.Input, false)
	}
	b.ReportMetric(snr(result.Image, s.Truth), "dB")
}

func BenchmarkPatterns(b *testing.B) {
	for _, geometry := range geometries[1:] {
		b.Run(geometry, func(b *testing.B) {
			s := setCurvatures(b, nil, "size", "256", "geometry", geometry)
			var result *task.Result
			for b.Loop() {
				result = retrieve(b, s.Input, false)
			}
			b.ReportMetric(snr(result.Image, s.Truth), "dB")
		})
	}
}
