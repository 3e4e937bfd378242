package menu

import (
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/solve"
)

// reached returns the objective after so many iterations.
func reached(t *testing.T, a *Algorithm, p *solve.Problem, iterations int, settings ...string) (method *solve.Method, objective float64) {
	t.Helper()
	method = plan(t, a, p, iterations, settings...)
	for k := range iterations {
		method.Step(k)
	}
	return method, method.Objective()
}

func TestEveryAlgorithmEndsAtAMinimumInTheModel(t *testing.T) {
	for _, a := range Algorithms[1:] {
		p := withModel(tiny(t, penalty.Tikhonov, linop.Haar, 2), psf.Rings(tinyPSF))
		method, least := reached(t, a, p, 100, asInThePapers[a]...)
		for i, y := range p.Model.Y {
			for _, h := range []float32{-0.02, 0.02, 0} {
				p.Model.Y[i] = y + h
				if p.Model.Set(p.Model.Y); method.Objective() < least*(1-1e-6) {
					t.Errorf("%s: moving term %d by %g lowers %g to %g", a.Name, i, h, least, method.Objective())
				}
			}
		}
	}
}

func TestInertiaAndTheMetricOfBandsSaveIterations(t *testing.T) {
	gap := func(a *Algorithm, inertia string) float64 {
		problem := func() *solve.Problem {
			p := tiny(t, penalty.Tikhonov, linop.Haar, 3)
			p.Weight = 0.01
			return p
		}
		_, least := reached(t, BCVMFB, problem(), 1000, "inertia", "0.9")
		_, early := reached(t, a, problem(), 20, "inertia", inertia)
		return early - least
	}
	if scalar, metric, inertial := gap(BCFB, "0"), gap(BCVMFB, "0"), gap(BCVMFB, "1"); !(metric < 0.8*scalar && inertial < 0.5*metric) {
		t.Errorf("BC-FB ends %g above the least objective, BC-VMFB %g, and with inertia %g", scalar, metric, inertial)
	}
}

// Each proximal map starts from the last one's dual point, so that even one dual step leads to the minimum.
func TestOneDualStepIsEnoughInTheLongRun(t *testing.T) {
	want := run(t, ADMM, tiny(t, penalty.TV, linop.Gradient, 2), 1000)
	if d := check.Distance(run(t, NAM, tiny(t, penalty.TV, linop.Gradient, 2), 1500, "dual-steps", "1", "inner", "1", "doubling", "10000"), want); d > 0.03 {
		t.Errorf("off by %g", d)
	}
}
