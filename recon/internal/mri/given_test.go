package mri

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func says(result *task.Result, part string) bool {
	return strings.Contains(strings.Join(result.Notes, " "), part)
}

// columns returns a mask of one row of 48.
func columns(keep func(col int) bool) *grid.Grid {
	mask := grid.New(1, 1, 1, 48)
	for col := range mask.Re {
		if keep(col) {
			mask.Re[col] = 1
		}
	}
	return mask
}

func TestRoundOffCountsAsNotMeasured(t *testing.T) {
	k := scan(t, scene.Head(48, 48))
	want := reconstruct(t, k, nil, "iters", "1").Grids["mask"].Re
	for i := range k.Re {
		k.Re[i] += 1e-7
	}
	if got := reconstruct(t, k, nil, "iters", "1").Grids["mask"].Re; !slices.Equal(got, want) {
		t.Errorf("%g samples were used, want %g", vec.Dot(got, got), vec.Dot(want, want))
	}
}

func TestAMaskMayBeAColumnOrHaveItsCentreInTheCorner(t *testing.T) {
	k, keep := scan(t, scene.Head(40, 48), "fraction", "1"), func(col int) bool { return col%3 == 0 || col > 16 && col < 32 }
	want, upright := columns(keep), columns(keep)
	upright.Rows, upright.Cols = 48, 1
	for i, mask := range []*grid.Grid{want, upright, columns(func(col int) bool { return keep((col + 24) % 48) })} {
		result := reconstruct(t, k, map[string]*grid.Grid{"mask": mask}, "iters", "1")
		if got := result.Grids["mask"].Re[:48]; !slices.Equal(got, want.Re) || says(result, "corner") != (i == 2) {
			t.Errorf("mask %d gave %v and %q", i, got, result.Notes)
		}
	}
}

func TestMapsThatDoNotFitAreReported(t *testing.T) {
	k, maps := scan(t, scene.Head(48, 48), "noise", "0.05"), sensitivities(8, 48, 48)
	for _, conjugated := range []bool{false, true} {
		if result := reconstruct(t, k, map[string]*grid.Grid{"maps": maps}); says(result, "Do not trust") != conjugated {
			t.Errorf("conjugated: %v, with the notes %q", conjugated, result.Notes)
		}
		vec.Scale(maps.Im, -1, maps.Im)
	}
}

func TestCalibrationLinesStandInForACentre(t *testing.T) {
	head := scene.Head(48, 48)
	k := scan(t, head, "fraction", "1")
	result := reconstruct(t, k, map[string]*grid.Grid{
		"mask": columns(func(col int) bool { return col%2 == 0 }), "calibration": k.Crop(image.Rect(12, 12, 36, 36)),
	})
	if psnr := check.PSNR(t, result.Image, head); psnr < 35 || !says(result, "calibration lines") {
		t.Errorf("%.1f dB, with the notes %q", psnr, result.Notes)
	}
}

func TestOneCoilIsSaidToLeaveFolds(t *testing.T) {
	if result := reconstruct(t, scan(t, scene.Head(32, 96), "coils", "1", "pattern", "lines"), nil, "iters", "1"); !says(result, "folded") {
		t.Errorf("the notes are %q", result.Notes)
	}
}

func TestAPictureWithNaNIsNotScanned(t *testing.T) {
	object := scene.Head(16, 16)
	object.Re[200] = float32(math.NaN())
	if _, err := simulate(object, check.Values(t, simulator.Params)); err == nil {
		t.Error("it was scanned")
	}
}

func TestAnEmptyFirstSliceDoesNotSpeakForTheScan(t *testing.T) {
	k := scan(t, scene.Head(48, 48))
	alone, empty := reconstruct(t, k, nil), make([]float32, len(k.Re))
	k.Frames, k.Re, k.Im = 2, slices.Concat(empty, k.Re), slices.Concat(empty, k.Im)
	if both := reconstruct(t, k, nil); both.Noise != alone.Noise || !slices.Equal(both.Notes, alone.Notes) {
		t.Errorf("noise %g and notes %q, want %g and %q", both.Noise, both.Notes, alone.Noise, alone.Notes)
	}
}

func TestAMaskWithNaNIsRefused(t *testing.T) {
	mask := grid.New(1, 1, 48, 48)
	vec.Fill(mask.Re, 1)
	mask.Re[7] = float32(math.NaN())
	if _, err := try(t, scan(t, scene.Head(48, 48)), map[string]*grid.Grid{"mask": mask}); err == nil || !strings.Contains(err.Error(), "NaN") {
		t.Errorf("got %v", err)
	}
}
