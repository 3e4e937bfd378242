package mri

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/nufft"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func scanAlong(t *testing.T, pattern string, object *grid.Grid, settings ...string) task.Input {
	t.Helper()
	s, err := simulate(object, check.Values(t, simulator.Params, append([]string{"pattern", pattern, "noise", "0.002", "coils", "4", "fraction", "0.3"}, settings...)...))
	if err != nil {
		t.Fatal(err)
	}
	return s.Input
}

func solveInput(t *testing.T, in task.Input, settings ...string) *task.Result {
	t.Helper()
	if err := accepts(in); err != nil {
		t.Fatal(err)
	}
	result, err := run(t.Context(), task.Request{Input: in, Values: check.Values(t, Task.Params, settings...), Reporter: task.NewReporter(nil)})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// withinDisc returns an object without the corners of its k-space, which no spoke or spiral reaches.
func withinDisc(object *grid.Grid) *grid.Grid {
	f, k := newFourier(object.Rows, object.Cols), grid.NewComplex(1, 1, object.Rows, object.Cols)
	copy(k.Re, object.Re)
	f.kspace(k.Re, k.Im)
	for i := range k.Re {
		if math.Hypot(float64(i/k.Cols-k.Rows/2)/float64(k.Rows), float64(i%k.Cols-k.Cols/2)/float64(k.Cols)) > 0.5 {
			k.Re[i], k.Im[i] = 0, 0
		}
	}
	view, _ := zeroFilled(task.Input{Data: k})
	return view
}

func gainOverGridding(t *testing.T, in task.Input, result *task.Result, object *grid.Grid) float64 {
	t.Helper()
	view, err := zeroFilled(in)
	if err != nil {
		t.Fatal(err)
	}
	return check.PSNR(t, result.Image, withinDisc(object)) - check.PSNR(t, view, withinDisc(object))
}

func TestScansOffTheGridBeatGriddingWithoutAlarm(t *testing.T) {
	for pattern, object := range map[string]*grid.Grid{"spokes": scene.Head(64, 64), "golden": scene.Head(63, 50), "spiral": scene.Head(64, 64)} {
		for coils, least := range map[string]float64{"1": 2, "4": 7} {
			in := scanAlong(t, pattern, object, "coils", coils)
			result := solveInput(t, in)
			if gain := gainOverGridding(t, in, result, object); gain < least || says(result, "Do not") || says(result, "delays") || says(result, "cropped") {
				t.Errorf("%s with %s coils: %.1f dB over gridding, with %q", pattern, coils, gain, result.Notes)
			}
		}
	}
}

func TestEveryMethodWorksOffTheGrid(t *testing.T) {
	object := scene.Head(32, 32)
	in := scanAlong(t, "golden", object, "fraction", "0.4")
	try := func(least float64, settings ...string) {
		if gain := gainOverGridding(t, in, solveInput(t, in, append(settings, "iters", "60")...), object); gain < least {
			t.Errorf("%v: %.1f dB over gridding", settings, gain)
		}
	}
	for _, a := range menu.Algorithms {
		try(3, "algo", a.Name, "reg", "l1")
	}
	for _, kind := range menu.Penalties {
		try(3, "reg", kind.Name)
	}
}

func TestSolvingThroughTheNormalOperatorChangesNothing(t *testing.T) {
	g, _ := plainGeometry(scanAlong(t, "spiral", scene.Head(32, 32)))
	s, err := newOffGridSlice(g, 0, nil, new(vec.Arena))
	if err == nil {
		err = s.prepare(t.Context(), true)
	}
	if err != nil {
		t.Fatal(err)
	}
	quick, plain := s.problem(), s.problem()
	plain.A = struct{ linop.Operator }{plain.A}
	choice := s.choose(check.Values(t, Task.Params, "iters", "10", "tol", "0"))
	_, err = choice.Solve(t.Context(), quick, nil, func(float64) {})
	if _, other := choice.Solve(t.Context(), plain, nil, func(float64) {}); err != nil || other != nil || check.Distance(quick.X, plain.X) > 2e-3 {
		t.Errorf("they differ by %g: %v, %v", check.Distance(quick.X, plain.X), err, other)
	}
}

// resampled returns in with the samples that the coils of a simulation give at other points.
func resampled(in task.Input, object *grid.Grid, points []nufft.Point) task.Input {
	k, n := grid.NewComplex(1, in.Data.Channels, in.Data.Rows, in.Data.Cols), len(object.Re)
	maps, plan, re, im := sensitivities(k.Channels, object.Rows, object.Cols), nufft.New(points, object.Rows, object.Cols), make([]float32, n), make([]float32, n)
	for coil := range k.Channels {
		vec.Mul(re, object.Re, maps.Plane(0, coil))
		vec.Mul(im, object.Re, maps.ImagPlane(0, coil))
		plan.Forward(k.Plane(0, coil), k.ImagPlane(0, coil), re, im)
	}
	vec.Add(k.Re, 0.005, check.Random(len(k.Re), 1))
	vec.Add(k.Im, 0.005, check.Random(len(k.Re), 2))
	return task.Input{Data: k, Arrays: in.Arrays}
}

func TestGradientDelaysAreFoundAndCorrected(t *testing.T) {
	object := scene.Head(64, 64)
	for _, pattern := range []string{"spokes", "golden"} {
		for _, coils := range []string{"1", "4"} {
			for _, want := range []delay{{}, {0.3, -0.2, 0}, {-1.4, -2.1, 0.25}, {3, 2.5, -0.1}} {
				in := scanAlong(t, pattern, object, "coils", coils)
				nominal := pointsOf(in.Arrays[trajectoryName], 0)
				moved := slices.Clone(nominal)
				for i := range moved {
					step := between(nominal[i%in.Data.Cols], nominal[in.Data.Cols+i%in.Data.Cols])
					moved[i].Down += want.down*step.Down + want.mixed*step.Across
					moved[i].Across += want.mixed*step.Down + want.across*step.Across
				}
				late := resampled(in, object, moved)
				if got := findDelay(late.Data, nominal); max(math.Abs(got.down-want.down), math.Abs(got.across-want.across), math.Abs(got.mixed-want.mixed)) > 0.03 {
					t.Errorf("%s with %s coils: found %v for %v", pattern, coils, got, want)
				}
				if want.mixed > 0 && coils == "4" {
					prompt, result := solveInput(t, resampled(in, object, nominal)), solveInput(t, late)
					if loss := check.PSNR(t, prompt.Image, object) - check.PSNR(t, result.Image, object); loss > 0.7 || !says(result, "delays") {
						t.Errorf("%s: the delay costs %.1f dB, with %q", pattern, loss, result.Notes)
					}
				}
			}
		}
	}
}

func TestAnObjectBeyondTheFieldOfViewGetsAMargin(t *testing.T) {
	object := scene.Head(72, 72)
	in := scanAlong(t, "golden", object, "fraction", "0.6")
	points := in.Arrays[trajectoryName]
	vec.Scale(points.Re, 48.0/72, points.Re)
	result, want := solveInput(t, withTrajectory(in.Data, points, 48, 48)), withinDisc(object).Crop(around(middleOf(object), 48, 48))
	if psnr := check.PSNR(t, result.Image, want); psnr < 33 || !says(result, "cropped") {
		t.Errorf("%.1f dB, with %q", psnr, result.Notes)
	}
}

func TestAWrongTrajectoryIsRefusedOrDoubted(t *testing.T) {
	object := scene.Head(64, 64)
	golden, even := scanAlong(t, "golden", object), scanAlong(t, "spokes", object)
	if result := solveInput(t, task.Input{Data: golden.Data, Arrays: even.Arrays}); !strings.HasPrefix(result.Notes[0], "Do not trust") {
		t.Errorf("other angles give %q", result.Notes)
	}
	if result := solveInput(t, scanAlong(t, "spokes", object, "fraction", "0.03")); !says(result, "too few readouts") {
		t.Errorf("three spokes give %q", result.Notes)
	}
	points := golden.Arrays[trajectoryName]
	broken := someReadouts(points, keptReadouts(points, 1))
	broken.Re[7] = float32(math.NaN())
	for cause, in := range map[string]task.Input{
		"128 × 15 × 1 samples, readouts and frames, and the k-space 128 × 30 × 1": withTrajectory(golden.Data, someReadouts(points, keptReadouts(points, 0.5)), 64, 64),
		"NaN":       withTrajectory(golden.Data, broken, 64, 64),
		"is a line": withTrajectory(golden.Data, grid.New(1, 2, points.Rows, points.Cols), 64, 64),
		"4000 × 64": withTrajectory(golden.Data, points, 4000, 64),
	} {
		if err := accepts(in); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func TestFramesOffTheGridAreAloneAndAlikeOnAnyThreads(t *testing.T) {
	object := grid.New(3, 1, 32, 32) // the last is empty
	copy(object.Plane(0, 0), scene.Head(32, 32).Re)
	vec.Scale(object.Plane(1, 0), 1e-6, object.Plane(0, 0))
	in := scanAlong(t, "golden", object, "noise", "0")
	all := solveInput(t, in).Image
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	first := solveInput(t, task.Input{Data: in.Data.Frame(0), Arrays: in.Arrays}).Image
	vec.Scale(all.Plane(1, 0), 1e6, all.Plane(1, 0))
	if !slices.Equal(first.Re, all.Plane(0, 0)) || check.Distance(first.Re, all.Plane(1, 0)) > 0.02 || slices.Max(all.Plane(2, 0)) != 0 {
		t.Errorf("the frames differ by %g and %g", check.Distance(first.Re, all.Plane(0, 0)), check.Distance(first.Re, all.Plane(1, 0)))
	}
}

func TestDroppedReadoutsLeaveNoWideGap(t *testing.T) {
	for _, pattern := range []string{"spokes", "golden"} {
		whole := scanAlong(t, pattern, scene.Head(32, 32), "fraction", "1")
		s, err := dropReadouts(whole, check.Values(t, simulator.Params, "fraction", "0.26"))
		if err != nil {
			t.Fatal(err)
		}
		var angles []float64
		for _, k := range pointsOf(s.Input.Arrays[trajectoryName], 0)[:s.Input.Data.Cols] {
			angles = append(angles, math.Atan(k.Down/k.Across))
		}
		slices.Sort(angles)
		for i := range angles[1:] {
			if gap := angles[i+1] - angles[i]; len(angles) != 13 || gap > 1.3*math.Pi/13 {
				t.Fatalf("%s: a gap of %.2f among %d spokes", pattern, gap, len(angles))
			}
		}
		if gain := gainOverGridding(t, s.Input, solveInput(t, s.Input), s.Truth); gain < 3 {
			t.Errorf("%s: %.1f dB over gridding", pattern, gain)
		}
	}
}
