package phase

import (
	"math"
	"slices"
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

func TestEveryPriorDescends(t *testing.T) {
	in := setCurvatures(t, scene.Casting(14, 17), "noise", "0.1").Input
	for _, filters := range menu.Transforms {
		for _, kind := range menu.Penalties {
			result := retrieve(t, in, true, "on", filters.Name, "reg", kind.Name, "strength", "10", "inertia", "0", "iters", "8", "tol", "0")
			for k := 1; k < len(result.Trace); k++ {
				if !(result.Trace[k].Objective < result.Trace[k-1].Objective) {
					t.Fatalf("%s on %s: %v after %v", kind.Name, filters.Name, result.Trace[k], result.Trace[k-1])
				}
			}
		}
	}
}

func TestASmoothPriorEndsAtAStationaryPoint(t *testing.T) {
	for _, filters := range []*linop.Filters{linop.Curvature, linop.Haar} {
		r, _ := newTestRetrieval(t, 10, "on", filters.Name, "reg", "cauchy", "hold", "0.3", "bounds", "-9:9")
		slope := func() float64 { // the steepest, in one block
			var most float64
			for b, n := r.blocks[len(r.blocks)/2], 0; n < len(b.x); n++ {
				h := 0.003 * float32(r.scales.rms)
				b.x[n] += h
				ahead := r.objective()
				b.x[n] -= 2 * h
				most = max(most, math.Abs(ahead-r.objective()))
				b.x[n] += h
			}
			return most
		}
		first, algorithm := slope(), solve.BCVMFB{Sweep: solve.Sweep{Step: 1, Inertia: 0.9}}
		if _, err := (solve.Loop{Iterations: 600}).Solve(t.Context(), algorithm, r.Blocks(), &vec.Arena{}); err != nil {
			t.Fatal(err)
		}
		if last := slope(); !(last < first/500) {
			t.Errorf("%s: the slope falls from %g to %g", filters.Name, first, last)
		}
	}
}

func TestEachStageOfTheDefaultAddsToThePapersModel(t *testing.T) {
	if testing.Short() {
		t.Skip("three whole runs")
	}
	s := setCurvatures(t, scene.Harbour(64, 64))
	quality := func(settings ...string) float64 { return snr(retrieve(t, s.Input, false, settings...).Image, s.Truth) }
	if paper, edges, adaptive := quality("on", "haar"), quality("reg", "logsum"), quality(); !(edges > paper+0.1 && adaptive > edges+0.1) {
		t.Errorf("%.2f dB on Haar coefficients, %.2f with log-sum, %.2f by default", paper, edges, adaptive)
	}
}

func TestLessNoiseGivesABetterPicture(t *testing.T) {
	last := math.Inf(-1)
	for _, noise := range []string{"3", "0.3", "0.01"} {
		s := setCurvatures(t, scene.Casting(48, 48), "noise", noise)
		got := snr(retrieve(t, s.Input, false, "reg", "logsum").Image, s.Truth)
		if !(got > max(last+3, 14)) {
			t.Errorf("%.1f dB with noise of %s, after %.1f", got, noise, last)
		}
		last = got
	}
}

func TestTheSettingsOfThePapersModelAskForIt(t *testing.T) {
	in := setCurvatures(t, scene.Casting(16, 16)).Input
	old, named := retrieve(t, in, false, "hold", "2"), retrieve(t, in, false, "hold", "2", "on", "haar", "reg", "l1")
	if !slices.Equal(old.Image.Re, named.Image.Re) {
		t.Errorf("%s on %s is %g from ℓ1 on Haar", old.Values["reg"], old.Values["on"], check.Distance(old.Image.Re, named.Image.Re))
	}
}
