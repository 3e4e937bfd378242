package recon_test

import (
	"context"
	"errors"
	"image"
	"slices"
	"strings"
	"testing"

	"resolvent/recon"
	"resolvent/recon/grid"
)

func sample(t *testing.T, name string) *recon.Simulation {
	t.Helper()
	s, err := recon.Simulate(nil, recon.Settings{Task: name})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestEverySampleIsDetectedAndImproved(t *testing.T) {
	for _, simulator := range recon.Simulators() {
		s := sample(t, simulator.Name)
		var fractions []float64
		s.Settings.Trace = true
		result, err := recon.Run(t.Context(), s.Input, s.Settings, func(p recon.Progress) { fractions = append(fractions, p.Fraction) })
		if err != nil {
			t.Fatal(err)
		}
		view, _ := recon.View(s.Input, s.Settings.Task)
		before, _, _ := recon.Compare(view, s.Truth)
		if after, _, err := recon.Compare(result.Image, s.Truth); !(after > before+4) {
			t.Errorf("%s: %.1f dB from %.1f: %v", simulator.Name, after, before, err)
		}
		if !slices.IsSorted(fractions) || fractions[len(fractions)-1] < 0.999 {
			t.Errorf("%s: progress %v", simulator.Name, fractions)
		}
		if trace := result.Trace; len(trace) < 2 || trace[len(trace)-1].Objective >= trace[0].Objective {
			t.Errorf("%s: trace %v", simulator.Name, trace)
		}
		if task, err := recon.Detect(s.Input); task != s.Settings.Task {
			t.Errorf("%s was taken for %q: %v", simulator.Name, task, err)
		}
	}
}

func TestAPreviewMatchesItsPartOfTheResult(t *testing.T) {
	s := sample(t, "blur")
	whole, err := recon.Run(t.Context(), s.Input, s.Settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	s.Settings.Focus = recon.Focus{Area: image.Rect(500, 100, 700, 190), Only: true}
	preview, err := recon.Run(t.Context(), s.Input, s.Settings, nil)
	if err != nil || preview.Row != 100 || preview.Col != 500 || preview.Image.Rows != 90 || preview.Image.Cols != 140 {
		t.Fatalf("%v: %+v", err, preview)
	}
	part := grid.New(1, 3, 90, 140)
	for line := range 3 * 90 {
		copy(part.Re[line*140:][:140], whole.Image.Plane(0, line/90)[(100+line%90)*640+500:])
	}
	if psnr, _, _ := recon.Compare(preview.Image, part); psnr < 42 {
		t.Errorf("the preview is %.1f dB from the result", psnr)
	}
}

func TestCancelEndsARun(t *testing.T) {
	for _, simulator := range recon.Simulators() {
		s := sample(t, simulator.Name)
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := recon.Run(ctx, s.Input, s.Settings, func(recon.Progress) { cancel() }); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", simulator.Name, err)
		}
	}
}

func TestWrongSettingsAreNamed(t *testing.T) {
	for _, c := range []struct{ name, value, hint string }{
		{"reg", "tvv", "tikhonov"}, {"strength", "NaN", "from 0.01 to 100"}, {"iters", "2.5", "whole number"},
		{"psf", "motion:3", "motion:LENGTH,DEGREES"}, {"p", "0.5", "only when reg is lp"}, {"nonsense", "1", "no such setting"},
	} {
		values := map[string]string{"psf": "disc:2"}
		values[c.name] = c.value
		err := recon.Check(recon.Settings{Task: "deblur", Values: values})
		if setting, ok := errors.AsType[*recon.SettingError](err); !ok || setting.Name != c.name || !strings.Contains(setting.Reason, c.hint) {
			t.Errorf("%s=%s: %v", c.name, c.value, err)
		}
	}
}
