package recon_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"resolvent/recon"
	"resolvent/recon/grid"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/vec"
)

// pair returns a simulator's measurement of two small frames, the second at half the brightness.
func pair(t *testing.T, simulator string, values map[string]string) *recon.Simulation {
	t.Helper()
	one, both := scene.Grey(scene.Harbour(64, 80)), grid.New(2, 1, 64, 80)
	copy(both.Re, one.Re)
	vec.Scale(both.Plane(1, 0), 0.5, one.Re)
	if simulator == "phase" {
		both = both.Frame(0)
	}
	s, err := recon.Simulate(both, recon.Settings{Task: simulator, Values: values})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// givenBack checks that a run reports nothing as automatic, and that its report gives the same picture. It returns that report.
func givenBack(t *testing.T, s *recon.Simulation, settings ...string) map[string]string {
	t.Helper()
	given := recon.Settings{Task: s.Settings.Task, Values: map[string]string{}}
	maps.Copy(given.Values, s.Settings.Values)
	for i := 0; i < len(settings); i += 2 {
		given.Values[settings[i]] = settings[i+1]
	}
	first, err := recon.Run(t.Context(), s.Input, given, nil)
	if err != nil {
		t.Fatal(err)
	}
	for name, value := range first.Values {
		if strings.Contains(value, recon.Auto) {
			t.Errorf("%s %v: %s is %s", given.Task, settings, name, value)
		}
	}
	given.Values = first.Values
	again, err := recon.Run(t.Context(), s.Input, given, nil)
	if err != nil || !slices.Equal(first.Image.Re, again.Image.Re) {
		t.Errorf("%s %v: %v gives another picture: %v", given.Task, settings, first.Values, err)
	}
	return first.Values
}

func TestReportedValuesGiveTheSamePicture(t *testing.T) {
	if testing.Short() {
		t.Skip("dozens of runs")
	}
	samples := map[string]*recon.Simulation{}
	for _, simulator := range recon.Simulators() {
		s := pair(t, simulator.Name, nil)
		samples[s.Settings.Task] = s
	}
	for _, task := range recon.Tasks() {
		algorithms := task.Params[slices.IndexFunc(task.Params, func(p recon.Param) bool { return p.Name == "algo" })]
		for _, algorithm := range algorithms.Choices {
			givenBack(t, samples[task.Name], "algo", algorithm.Name, "iters", "6")
		}
	}
	blur := samples["deblur"]
	givenBack(t, blur, "noise", "photons", "reg", "lp", "strength", "2")
	givenBack(t, blur, "psf", "auto")
	givenBack(t, blur, "psf", "shake")
	givenBack(t, blur, "psf", "motion:13,20", "refine", "true")
	givenBack(t, sample(t, "blur")) // in colour
	if weights := givenBack(t, samples["mri"])["weight"]; strings.Count(weights, ";") != 1 {
		t.Errorf("two slices have the weights %q", weights)
	}
	fringes := samples["fringe"]
	copy(fringes.Input.Data.Plane(1, 0), fringes.Truth.Plane(1, 0))
	if bands := givenBack(t, fringes, "band", "auto")["band"]; !strings.HasSuffix(bands, ";0:0") {
		t.Errorf("a frame with fringes and one without have the bands %q", bands)
	}
}

func TestAListMustHaveAValueForEachSlice(t *testing.T) {
	s := pair(t, "mri", nil)
	_, err := recon.Run(t.Context(), s.Input, recon.Settings{Task: "mri", Values: map[string]string{"weight": "1;2;3"}}, nil)
	if err == nil || !strings.Contains(err.Error(), "has 2 slices") {
		t.Errorf("got %v", err)
	}
}
