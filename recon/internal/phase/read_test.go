package phase

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func TestUnfitMeasurementsAreRefused(t *testing.T) {
	set := func(name string, g *grid.Grid) func(task.Input) { return func(in task.Input) { in.Arrays[name] = g } }
	spoil := func(at int, value float64) func(task.Input) {
		return func(in task.Input) { in.Data.Re[at] = float32(value) }
	}
	for _, c := range []struct {
		geometry, hint string
		damage         func(task.Input)
	}{
		{"radon", "never negative", spoil(3, -0.01)},
		{"radon", "NaN", spoil(3, math.NaN())},
		{"coded", "infinity", spoil(3, math.Inf(1))},
		{"fourier", "fftshift", spoil(0, 100)},
		{"radon", "all zero", func(in task.Input) { clear(in.Data.Re) }},
		{"radon", "is complex", func(in task.Input) { in.Data.Im = in.Data.Re }},
		{"radon", "no geometry", func(in task.Input) { delete(in.Arrays, "size") }},
		{"radon", "whole numbers", set("size", row(16, 2.5))},
		{"radon", "whole numbers", set("size", row(1e9))},
		{"radon", `"version" is 2`, set("version", row(2))},
		{"radon", `need 24 "angles"`, set("angles", row(0, 1))},
		{"radon", `"angles" holds NaN`, set("angles", row(float32(math.NaN())))},
		{"radon", "both", set("masks", row(1))},
		{"radon", `need "angles"`, func(in task.Input) { delete(in.Arrays, "angles") }},
		{"radon", "one of 16 × 16", set("support", grid.New(1, 1, 16, 15))},
		{"radon", "zero everywhere", set("support", grid.New(1, 1, 16, 16))},
		{"coded", "it has none", func(in task.Input) { delete(in.Arrays, "masks") }},
		{"coded", "it has 3 of 16 × 16", set("masks", grid.New(3, 1, 16, 16))},
		{"coded", "all zero", set("masks", grid.New(4, 1, 16, 16))},
		{"fourier", "smaller than its image", set("size", row(40))},
	} {
		in := setCurvatures(t, nil, "size", "16", "geometry", c.geometry).Input
		c.damage(in)
		if err := Task.Accepts(in); err == nil || !strings.Contains(err.Error(), c.hint) {
			t.Errorf("%s, %s: %v", c.geometry, c.hint, err)
		}
	}
}

func TestAnglesMayBeStoredEitherWayRound(t *testing.T) {
	in := setCurvatures(t, nil, "size", "16").Input
	want, pairs := retrieve(t, in, false, "iters", "2").Image.Re, in.Arrays["angles"]
	in.Arrays["angles"] = grid.New(1, 1, 2, pairs.Rows)
	for i, angle := range pairs.Re {
		in.Arrays["angles"].Re[i%2*pairs.Rows+i/2] = angle
	}
	if got := retrieve(t, in, false, "iters", "2").Image.Re; !slices.Equal(got, want) {
		t.Errorf("off by %g", check.Distance(got, want))
	}
}

func TestMasksMayComeLastAsInMATLAB(t *testing.T) {
	in := setCurvatures(t, scene.Casting(12, 14), "geometry", "coded", "masks", "5").Input
	want := retrieve(t, in, false, "iters", "2").Image.Re
	last := func(g *grid.Grid) *grid.Grid { // two more turns of the three axes
		g = &grid.Grid{Frames: 5, Channels: 1, Rows: 12, Cols: 14, Re: g.Re, Im: g.Im}
		return planesFirst(planesFirst(g))
	}
	in.Data, in.Arrays["masks"] = last(in.Data), last(in.Arrays["masks"])
	if got := retrieve(t, in, false, "iters", "2").Image.Re; in.Data.Cols != 5 || !slices.Equal(got, want) {
		t.Errorf("off by %g", check.Distance(got, want))
	}
}

func TestAPixelThatNoMaskLightsGetsTheMean(t *testing.T) {
	object := scene.Casting(16, 16)
	const middle = 8*16 + 8
	object.Re[middle] = 0
	in := setCurvatures(t, object, "geometry", "coded", "noise", "0").Input
	for k := range 4 {
		in.Arrays["masks"].Plane(0, k)[middle], in.Arrays["masks"].ImagPlane(0, k)[middle] = 0, 0
	}
	if result := retrieve(t, in, false); math.Abs(float64(result.Image.Re[middle])-0.55) > 0.2 || !strings.Contains(result.Notes[1], "dark in every mask") {
		t.Errorf("got %g: %v", result.Image.Re[middle], result.Notes)
	}
}

func TestAnyShapeGivesAFiniteResult(t *testing.T) {
	if testing.Short() {
		t.Skip("thousands of iterations")
	}
	rapid.Check(t, func(r *rapid.T) {
		object := scene.Grey(scene.Harbour(rapid.IntRange(2, 6).Draw(r, "rows"), rapid.IntRange(2, 6).Draw(r, "cols")))
		settings := []string{"geometry", rapid.SampledFrom(geometries).Draw(r, "geometry"), "noise", "0"}
		if settings[1] == "radon" {
			few := rapid.SampledFrom([]string{"1", "2", "9"})
			settings = append(settings, "pairs", few.Draw(r, "pairs"), "lines", few.Draw(r, "lines"))
		}
		in := setCurvatures(t, object, settings...).Input
		clear(in.Arrays["support"].Re[rapid.IntRange(1, len(object.Re)).Draw(r, "support"):])
		result := retrieve(t, in, false, "algo", rapid.SampledFrom([]string{"bcvmfb", "palm", "bcfb"}).Draw(r, "algo"), "iters", "3")
		if shown, err := view(in); err != nil || !(vec.Dot(shown.Re, shown.Re)+vec.Dot(result.Image.Re, result.Image.Re) < 1e12) {
			r.Fatalf("%v, %v: %v", result.Image.Re, shown, err)
		}
	})
}
