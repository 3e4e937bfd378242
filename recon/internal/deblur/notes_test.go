package deblur

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func TestNotesSayWhatWentAmiss(t *testing.T) {
	shot := photograph(scene.Grey(scene.Harbour(64, 72)), 0.003, clamp)
	for _, c := range []struct {
		want     string
		settings []string
	}{
		{"", nil},
		{"dark ripples", []string{"psf", "disc:12", "boundary", periodic}},
		{"structure was not used", []string{"structure", "rings"}},
		{"uncertainty was not used", []string{"uncertainty", "0.1"}},
		{"region was not used", []string{"region", "0,0,40,40"}},
	} {
		notes := strings.Join(deblur(t, shot, wholeSide, c.settings...).Notes, " ")
		if !strings.Contains(notes, c.want) || c.want == "" && notes != "" {
			t.Errorf("%v: notes %q, want %q", c.settings, notes, c.want)
		}
	}
}

func TestTheTruePSFOfStarsIsNotDoubted(t *testing.T) {
	stars := grid.New(1, 1, 128, 128)
	for i := range 30 {
		stars.Re[i*i*37%len(stars.Re)] = 0.3 * float32(i)
	}
	made, err := simulate(stars, check.Values(t, simulator.Params, "noise", "0.002"))
	if err != nil {
		t.Fatal(err)
	}
	if notes := deblur(t, made.Input.Data, wholeSide, "psf", made.Settings.Values["psf"]).Notes; len(notes) > 0 {
		t.Errorf("notes %q", notes)
	}
}

func TestRefiningKeepsTheGuessForAPictureWithoutDetail(t *testing.T) {
	slow(t)
	noise := grid.New(1, 1, 64, 72)
	noise.Re = check.Random(len(noise.Re), 1)
	for _, shot := range []*grid.Grid{grid.New(1, 1, 64, 72), noise} {
		result := deblur(t, shot, wholeSide, "psf", "gaussian:1.3", "refine", "true")
		if !slices.Equal(result.Grids["psf"].Re, psf.Gaussian.New(1.3).Re) {
			t.Errorf("the PSF changed: %q", result.Notes)
		}
	}
}

func TestAStackThatBeginsInTheDarkIsJudgedLater(t *testing.T) {
	slow(t)
	sharp := scene.Grey(scene.Harbour(90, 100))
	shot, stack := photograph(sharp, 0.004, clamp), grid.New(3, 1, 90, 100)
	copy(stack.Plane(1, 0), shot.Re)
	copy(stack.Plane(2, 0), shot.Re)
	for _, settings := range [][]string{nil, {"psf", "motion:6,20", "refine", "true"}} {
		result := mustRun(t, request(t, task.Input{Data: stack}, settings...))
		gain := check.PSNR(t, result.Image.Frame(2), sharp) - check.PSNR(t, shot, sharp)
		if gain < 3 || !strings.Contains(strings.Join(result.Notes, " "), "frame 1") {
			t.Errorf("%v gains %.1f dB: %q", settings, gain, result.Notes)
		}
	}
}

func TestAPictureOfNaNIsRefused(t *testing.T) {
	g := grid.New(1, 1, 4, 4)
	vec.Fill(g.Re, float32(math.NaN()))
	if accepts(task.Input{Data: g}) == nil {
		t.Error("it was accepted")
	}
	g.Re[9] = 1
	if err := accepts(task.Input{Data: g}); err != nil {
		t.Error(err)
	}
}

func TestARunawayIsAnErrorBeforeItOverflows(t *testing.T) {
	shot := photograph(scene.Grey(scene.Harbour(48, 64)), 0.003, clamp)
	r := request(t, task.Input{Data: shot}, "psf", spec, "algo", "bcvmfb", "step", "1.99")
	if _, err := run(t.Context(), r); !errors.Is(err, solve.ErrDiverged) {
		t.Errorf("got %v", err)
	}
}
