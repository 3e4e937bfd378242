package mri

import (
	"math"
	"math/cmplx"
	"runtime"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func scan(t *testing.T, object *grid.Grid, settings ...string) *grid.Grid {
	t.Helper()
	s, err := simulate(object, check.Values(t, simulator.Params, append([]string{"noise", "0.002", "fraction", "0.4"}, settings...)...))
	if err != nil {
		t.Fatal(err)
	}
	return s.Input.Data
}

func try(t *testing.T, k *grid.Grid, grids map[string]*grid.Grid, settings ...string) (*task.Result, error) {
	values := check.Values(t, Task.Params, settings...)
	values.Grids = grids
	return run(t.Context(), task.Request{Input: task.Input{Data: k}, Values: values, Reporter: task.NewReporter(nil)})
}

func reconstruct(t *testing.T, k *grid.Grid, grids map[string]*grid.Grid, settings ...string) *task.Result {
	t.Helper()
	result, err := try(t, k, grids, settings...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func gain(t *testing.T, k *grid.Grid, result *task.Result, truth *grid.Grid) float64 {
	t.Helper()
	view, _ := zeroFilled(task.Input{Data: k})
	return check.PSNR(t, result.Image, truth) - check.PSNR(t, view, truth)
}

func TestFourierConventionIsCentredAndUnitary(t *testing.T) {
	const rows, cols = 5, 6
	re, im := make([]float32, rows*cols), make([]float32, rows*cols)
	re[(rows/2+1)*cols+cols/2-2] = 1
	newFourier(rows, cols).kspace(re, im)
	for i := range re {
		want := cmplx.Rect(1/math.Sqrt(rows*cols), -2*math.Pi*(float64(i/cols-rows/2)/rows-2*float64(i%cols-cols/2)/cols))
		if cmplx.Abs(complex(float64(re[i]), float64(im[i]))-want) > 1e-6 {
			t.Fatalf("sample %d is %g%+gi, want %g", i, re[i], im[i], want)
		}
	}
}

func TestPatternsAndCoilCounts(t *testing.T) {
	head := scene.Head(72, 81)
	for _, c := range []struct {
		pattern, coils string
		least          float64
	}{{"poisson", "8", 10}, {"radial", "4", 8}, {"lines", "8", 5}, {"poisson", "64", 10}, {"poisson", "1", 3}} {
		k := scan(t, head, "pattern", c.pattern, "coils", c.coils)
		if got := gain(t, k, reconstruct(t, k, nil), head); got < c.least {
			t.Errorf("%+v gains %.1f dB", c, got)
		}
	}
}

func TestEveryChoiceImproves(t *testing.T) {
	head := scene.Head(48, 48)
	k := scan(t, head, "coils", "4", "fraction", "0.5")
	for i, kind := range menu.Penalties {
		for j, a := range menu.Algorithms {
			if testing.Short() && i%len(menu.Algorithms) != j {
				continue
			}
			if got := gain(t, k, reconstruct(t, k, nil, "reg", kind.Name, "algo", a.Name), head); got < 3 {
				t.Errorf("%s by %s gains %.1f dB", kind.Name, a.Name, got)
			}
		}
	}
}

func TestMapsMatchTheCoils(t *testing.T) {
	head := scene.Head(64, 64)
	got, want := reconstruct(t, scan(t, head), nil).Grids["maps"], sensitivities(8, 64, 64)
	re, im := make([]float32, 64*64), make([]float32, 64*64)
	for coil := range 8 {
		vec.ComplexMulAdd(re, im, got.Plane(0, coil), got.ImagPlane(0, coil), want.Plane(0, coil), want.ImagPlane(0, coil), -1)
	}
	for i, value := range head.Re {
		if match := math.Hypot(float64(re[i]), float64(im[i])); value > 0.2 && match < 0.995 {
			t.Fatalf("at pixel %d the maps' inner product is %g", i, match)
		}
	}
}

func TestAFoldedHeadGetsTwoSets(t *testing.T) {
	wide := scan(t, scene.Head(64, 128), "fraction", "1")
	k := grid.NewComplex(1, 8, 64, 64) // every second column halves the field of view
	for i := range k.Re {
		k.Re[i], k.Im[i] = wide.Re[2*i], wide.Im[2*i]
	}
	truth, _ := zeroFilled(task.Input{Data: k})
	undersample(k, check.Values(t, patternParams, "fraction", "0.5"))
	result := reconstruct(t, k, nil)
	if sets, got := result.Grids["maps"].Frames, gain(t, k, result, truth); sets != 2 || got < 8 {
		t.Errorf("%d sets gain %.1f dB", sets, got)
	}
	if !says(result, "Two sets") {
		t.Errorf("notes %q", result.Notes)
	}
}

func TestAnEmptySecondSetIsNotCalledAFold(t *testing.T) {
	result := reconstruct(t, scan(t, scene.Head(128, 128)), nil)
	if sets := result.Grids["maps"].Frames; sets != 1 || says(result, "Two sets") {
		t.Errorf("%d sets, notes %q", sets, result.Notes)
	}
}

func TestGivenMapsAndMaskNeedNoCentre(t *testing.T) {
	head, mask := scene.Head(48, 48), grid.New(1, 1, 1, 48)
	for col := 0; col < 48; col += 2 {
		mask.Re[col] = 1
	}
	k := scan(t, head, "fraction", "1")
	if _, err := try(t, k, map[string]*grid.Grid{"mask": mask}); err == nil || !strings.Contains(err.Error(), "--maps") {
		t.Errorf("without maps: %v", err)
	}
	result := reconstruct(t, k, map[string]*grid.Grid{"mask": mask, "maps": sensitivities(8, 48, 48)}, "complex", "true")
	if psnr, imaginary := check.PSNR(t, result.Image, head), vec.Dot(result.Image.Im, result.Image.Im); psnr < 35 || imaginary > 0.5 {
		t.Errorf("%.1f dB, with %g in the imaginary part", psnr, imaginary)
	}
	if _, err := try(t, k, map[string]*grid.Grid{"maps": sensitivities(7, 48, 48)}); err == nil {
		t.Error("maps for seven coils were accepted")
	}
}

func TestAFullScanWithStrayZerosIsOnlyTransformed(t *testing.T) {
	head := scene.Head(41, 47)
	k := scan(t, head, "fraction", "1", "coils", "1", "noise", "0")
	k.Re[5], k.Im[5] = 0, 0
	result := reconstruct(t, k, nil)
	if psnr := check.PSNR(t, result.Image, head); psnr < 50 || result.Grids["maps"] != nil {
		t.Errorf("%.1f dB; notes %q", psnr, result.Notes)
	}
}

func TestPaddingIsToldFromGapsAndPartialFourier(t *testing.T) {
	for lines, want := range map[string][2]int{
		"...######...": {3, 9}, "#..#.##..#..": {0, 12}, "....########": {0, 12}, "......####..": {2, 10}, ".#.#.###.#..": {0, 12},
	} {
		used := make([]bool, len(lines))
		for i := range used {
			used[i] = lines[i] == '#'
		}
		if start, end := extent(used); [2]int{start, end} != want {
			t.Errorf("%s: %d to %d, want %v", lines, start, end, want)
		}
	}
}

func TestScaleAndThreadsDoNotMatter(t *testing.T) {
	k := scan(t, scene.Head(48, 48))
	want := reconstruct(t, k, nil).Image.Re
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !slices.Equal(reconstruct(t, k, nil).Image.Re, want) {
		t.Error("one thread gives another result")
	}
	for _, scale := range []float64{1e-20, 1e20} {
		scaled := k.Crop(around(middleOf(k), 48, 48))
		divide(scaled, 1/scale)
		got := reconstruct(t, scaled, nil).Image.Re
		vec.Scale(got, float32(1/scale), got)
		if d := check.Distance(got, want); d > 5e-3 {
			t.Errorf("at scale %g: off by %g", scale, d)
		}
	}
}
