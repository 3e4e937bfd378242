//go:build !race

package menu

import (
	"testing"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
)

// The race detector empties sync.Pools at random, so this cannot run under it.
func TestAnIterationAllocatesNothing(t *testing.T) {
	methods := map[string]*solve.Method{"adaptive": solve.Adaptive{Noise: 0.1, Grain: 0.3}.Start(t.Context(), tiny(t, penalty.LogSum, linop.Haar, 1), 1)}
	methods["photons"] = plan(t, ADMM, counted(tiny(t, penalty.LogSum, linop.Curvature, 1)), 100)
	methods["completed"] = plan(t, ADMM, completed(framed(tiny(t, penalty.LogSum, linop.Curvature, 1))), 100)
	methods["adaptive, completed"] = solve.Adaptive{Noise: 0.1, Grain: 0.3}.Start(t.Context(), completed(tiny(t, penalty.LogSum, linop.Haar, 1)), 1)
	for _, a := range Algorithms {
		methods[a.Name] = plan(t, a, tiny(t, penalty.LogSum, linop.Haar, 1), 100)
	}
	for name, method := range methods {
		if n := testing.AllocsPerRun(20, func() { method.Step(3) }); n > 0 {
			t.Errorf("%s allocates %g times", name, n)
		}
	}
}
