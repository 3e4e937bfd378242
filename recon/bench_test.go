package recon_test

import (
	"maps"
	"testing"

	"resolvent/recon"
	"resolvent/recon/grid"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/scene"
)

func simulated(b *testing.B, simulator string, scene *grid.Grid, values map[string]string) *recon.Simulation {
	s, err := recon.Simulate(scene, recon.Settings{Task: simulator, Values: values})
	if err != nil {
		b.Fatal(err)
	}
	return s
}

// measure times a run with further settings, and reports its PSNR.
func measure(b *testing.B, s *recon.Simulation, values map[string]string) {
	maps.Copy(values, s.Settings.Values)
	var result *recon.Result
	var err error
	for b.Loop() {
		if result, err = recon.Run(b.Context(), s.Input, recon.Settings{Task: s.Settings.Task, Values: values}, nil); err != nil {
			b.Fatal(err)
		}
	}
	psnr, _, _ := recon.Compare(result.Image, s.Truth)
	b.ReportMetric(psnr, "dB")
}

// BenchmarkPairs runs every pair from the two menus on a colour picture of 512 × 512.
func BenchmarkPairs(b *testing.B) {
	s := simulated(b, "blur", scene.Harbour(512, 512), nil)
	for _, a := range menu.Algorithms {
		for _, kind := range menu.Penalties {
			b.Run(a.Name+"/"+kind.Name, func(b *testing.B) { measure(b, s, map[string]string{"algo": a.Name, "reg": kind.Name}) })
		}
	}
}

func BenchmarkScan(b *testing.B) {
	s := simulated(b, "mri", nil, nil)
	for _, a := range menu.Algorithms {
		b.Run(a.Name, func(b *testing.B) { measure(b, s, map[string]string{"algo": a.Name, "reg": "logsum"}) })
	}
}

// BenchmarkLargeScan has 32 coils and slices of 640 × 320.
func BenchmarkLargeScan(b *testing.B) {
	for name, slices := range map[string]int{"1": 1, "16": 16} {
		b.Run(name, func(b *testing.B) {
			head, stack := scene.Head(640, 320), grid.New(slices, 1, 640, 320)
			for slice := range slices {
				copy(stack.Plane(slice, 0), head.Re)
			}
			measure(b, simulated(b, "mri", stack, map[string]string{"coils": "32", "fraction": "0.25", "noise": "0.003"}), map[string]string{})
		})
	}
}

// BenchmarkPhotograph has 2 megapixels in colour.
func BenchmarkPhotograph(b *testing.B) {
	measure(b, simulated(b, "blur", scene.Harbour(1200, 1600), map[string]string{"noise": "0.01"}), map[string]string{})
}
