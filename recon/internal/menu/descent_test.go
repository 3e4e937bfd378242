package menu

import (
	"math"
	"slices"
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

func withModel(p *solve.Problem, terms []linop.Term) *solve.Problem {
	p.Model = &solve.Model{Structured: linop.NewStructured(p.A, tinyPSF, terms, p.Arena), Y: make([]float32, len(terms)), Weight: 3}
	return p
}

// asInThePapers turns off inertia and continuation.
var asInThePapers = map[*Algorithm][]string{
	CPALM:  {"inertia", "0", "coupling", "2"},
	PALM:   {"inertia", "0", "coupling", "2", "damping", "1.5"},
	SPA:    {},
	NAM:    {"inner", "1", "doubling", "1000", "dual-steps", "60"},
	ASAP:   {"inertia", "0", "smoothing", "0.1"},
	BCVMFB: {"inertia", "0", "block", "3", "shuffle", "7"},
	BCFB:   {"inertia", "0"},
}

func TestObjectiveNeverRisesWithoutInertia(t *testing.T) {
	for _, a := range Algorithms[1:] {
		for i, kind := range Penalties {
			for j, filters := range Transforms {
				if a.Synthesis {
					filters = linop.Haar
				}
				p := tiny(t, kind, filters, uint64(10*i+j))
				if (i+j)%2 == 0 {
					withModel(p, psf.Rings(tinyPSF))
				}
				method := plan(t, a, p, 15, asInThePapers[a]...)
				method.Step(0)
				first := method.Objective()
				last := first
				for k := 1; k < 15; k++ {
					method.Step(k)
					value := method.Objective()
					if !(value <= last*(1+1e-5)) {
						t.Fatalf("%s, %s on %s: step %d went from %g to %g", a.Name, kind.Name, filters.Name, k, last, value)
					}
					last = value
				}
				if last >= first {
					t.Errorf("%s, %s on %s: no progress from %g", a.Name, kind.Name, filters.Name, first)
				}
			}
		}
	}
}

func TestCPALMWithALinearPenaltyAndScalarMetricIsPALM(t *testing.T) {
	settings := []string{"inertia", "0", "coupling", "2"}
	want := run(t, PALM, tiny(t, penalty.TV, linop.Gradient, 4), 20, settings...)
	if d := check.Distance(run(t, CPALM, tiny(t, penalty.TV, linop.Gradient, 4), 20, append(settings, "metric", "scalar")...), want); d > 1e-5 {
		t.Errorf("with a scalar metric it is %g from PALM", d)
	}
	if d := check.Distance(run(t, CPALM, tiny(t, penalty.TV, linop.Gradient, 4), 20, settings...), want); d < 0.01 {
		t.Errorf("its own metric changes only %g", d)
	}
}

func TestCyclicBCVMFBWithScalarMetricsIsPALM(t *testing.T) {
	const tau = 2
	p := tiny(t, penalty.TV, linop.Pixels, 5)
	n, w := len(p.Data.Weights), make([]float32, len(p.X))
	p.Transform.Forward(w, p.X)
	gap := func() []float32 { // τ(Lx − w)
		lx := make([]float32, len(w))
		p.Transform.Forward(lx, p.X)
		vec.Combine(lx, tau, lx, -tau, w)
		return lx
	}
	split := solve.Coordinates{X: w, Steps: []float32{1.0 / tau}, Descent: gap, Prox: func(float32) {
		for i := range n {
			factor := float32(max(0, 1-float64(p.Weight)/tau/math.Hypot(float64(w[i]), float64(w[n+i]))))
			w[i], w[n+i] = factor*w[i], factor*w[n+i]
		}
	}}
	image := solve.Coordinates{
		X: p.X, Steps: []float32{1 / (p.A.Bound() + tau), 1 / (p.A.Bound() + tau*1.5*1.5)}, Prox: func(float32) {},
		Descent: func() []float32 {
			r, pull := make([]float32, len(w)), make([]float32, len(w))
			p.A.Forward(r, p.X)
			for i := range r {
				r[i] = p.Data.Weights[i%n] * (p.Data.Observed[i] - r[i])
			}
			p.A.Adjoint(r, r)
			p.Transform.Adjoint(pull, gap())
			vec.Add(r, -1, pull)
			return r
		},
	}
	step := solve.Alternate(t.Context(), []solve.Block{image.ForwardBackward(1), split.ForwardBackward(1)}, nil, p.Arena)
	for k := range 20 {
		step(k)
	}
	if d := check.Distance(p.X, run(t, PALM, tiny(t, penalty.TV, linop.Pixels, 5), 20, "inertia", "0", "coupling", "2")); d > 1e-5 {
		t.Errorf("it is %g from PALM", d)
	}
}

func TestNAMWithOneInnerStepIsSPA(t *testing.T) {
	problem := func() *solve.Problem {
		return withModel(tiny(t, penalty.Tikhonov, linop.Gradient, 6), psf.Rings(tinyPSF))
	}
	want := run(t, SPA, problem(), 10, "dual-steps", "20")
	if d := check.Distance(run(t, NAM, problem(), 10, "inner", "1", "dual-steps", "20"), want); d > 1e-4 {
		t.Errorf("it is %g from SPA", d)
	}
}

func TestNestFollowsTheSchedule(t *testing.T) {
	var order []byte
	block := func(name byte) solve.Block { return solve.Block{Update: func() { order = append(order, name) }} }
	step := solve.Nest(t.Context(), []solve.Nested{
		{Block: block('a'), Steps: solve.Schedule(2, 2), Momentum: solve.AG()}, {Block: block('U')},
		{Block: block('b'), Steps: solve.Schedule(1, 1), Momentum: solve.VAG(4)}, {Block: block('V')},
	}, &vec.Arena{})
	for k := range 14 {
		step(k)
	}
	if want := "aaUbV" + "aaUbbV" + "aaaUbbbbV"; string(order) != want {
		t.Errorf("got %s, want %s", order, want)
	}
}

func TestVAGAndBothBlockMethodsConverge(t *testing.T) {
	p := tiny(t, penalty.Tikhonov, linop.Pixels, 7)
	want := leastSquares(t, p)
	if d := check.Distance(run(t, NAM, p, 60, "nested", "vag"), want); d > 1e-3 {
		t.Errorf("V-AG is off by %g", d)
	}
	want = run(t, BCFB, tiny(t, penalty.Tikhonov, linop.Haar, 7), 1500, "inertia", "0.8")
	if d := check.Distance(run(t, BCVMFB, tiny(t, penalty.Tikhonov, linop.Haar, 7), 1500, "inertia", "0", "step", "1.5"), want); d > 0.01 {
		t.Errorf("BC-VMFB is %g from BC-FB", d)
	}
}

func TestTheExactModelStepIsAMinimum(t *testing.T) {
	many := slices.Repeat(psf.Entries(tinyPSF), 6) // too many for the dense solve
	for _, terms := range [][]linop.Term{psf.Rings(tinyPSF), many} {
		p := withModel(tiny(t, penalty.TV, linop.Gradient, 8), terms)
		p.Model.Conserve = len(terms) == len(many)
		method := plan(t, SPA, p, 1)
		method.Step(0)
		least := method.Objective()
		for i := range p.Model.Y {
			for _, h := range []float32{-0.01, 0.01} {
				p.Model.Y[i] += h
				p.Model.Set(p.Model.Y)
				if value := method.Objective(); value < least {
					t.Errorf("of %d terms, moving number %d by %g lowers %g to %g", len(terms), i, h, least, value)
				}
				p.Model.Y[i] -= h
			}
		}
	}
}

// A penalised minimiser also solves the constrained problem whose bound is its own norm.
func TestConstrainedFormsMatchPenalisedOnes(t *testing.T) {
	for norm, kind := range map[string]*penalty.Kind{"mean": penalty.TV, "rms": penalty.Tikhonov} {
		p := tiny(t, kind, linop.Gradient, 9)
		want := run(t, ADMM, p, 2000)
		sizes := groupNorms(p)
		delta := math.Sqrt(vec.Dot(sizes, sizes) / float64(len(sizes)))
		if norm == "mean" {
			delta = vec.Dot(sizes, slices.Repeat([]float32{1}, len(sizes))) / float64(len(sizes))
		}
		got := run(t, SPA, tiny(t, kind, linop.Gradient, 9), 1500, "norm", norm, "delta", param.Format(delta), "dual-steps", "5")
		if d := check.Distance(got, want); d > 0.01 {
			t.Errorf("%s: off by %g", norm, d)
		}
	}
	p := tiny(t, penalty.TV, linop.Gradient, 9)
	run(t, SPA, p, 300, "norm", "max", "delta", "0.3", "dual-steps", "5")
	if largest := slices.Max(groupNorms(p)); math.Abs(float64(largest)-0.3) > 0.003 {
		t.Errorf("the largest gradient is %g", largest)
	}
}

func groupNorms(p *solve.Problem) []float32 {
	lx, sizes := make([]float32, p.Transform.Len()), make([]float32, len(p.Data.Weights))
	p.Transform.Forward(lx, p.X)
	for i, value := range lx {
		sizes[i%len(sizes)] += value * value
	}
	vec.Sqrt(sizes, sizes)
	return sizes
}

func TestAlgorithmsSayWhyTheyDoNotFit(t *testing.T) {
	for a, p := range map[*Algorithm]*solve.Problem{
		BCVMFB: tiny(t, penalty.TV, linop.Gradient, 1),
		ADMM:   withModel(tiny(t, penalty.TV, linop.Gradient, 1), psf.Rings(tinyPSF)),
		ASAP:   counted(tiny(t, penalty.TV, linop.Gradient, 1)),
	} {
		if a.Fit(p.Form()) == nil {
			t.Errorf("%s has no objection", a.Name)
		}
	}
}
