package paper

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

// This is Algorithm 4, and then V-AG in AG's place. The weight is the paper's 2λσw².
func TestNAMTakesThePrintedSteps(t *testing.T) {
	const s, r = 4, 2
	for _, constant := range []bool{false, true} {
		d := newDense(penalty.Tikhonov, linop.Pixels)
		got, z := iterates(t, solve.NAM{Inner: s, Doubling: r, Constant: constant}, d.problem(), 4+4+5+5+7), widen(d.blurred)
		_, first := d.gradient(z)
		root := math.Sqrt(1 + first/d.weight)
		for k := range 5 {
			w, tj := slices.Clone(z), 1.0
			for j := range s + 1<<(k/r) - 1 {
				gradient, lipschitz := d.gradient(w)
				floats.AddScaled(gradient, d.weight, w)
				next := floats.AddScaledTo(gradient, w, -1/(d.weight+lipschitz), gradient)
				after := (1 + math.Sqrt(1+4*tj*tj)) / 2
				momentum := (tj - 1) / after
				if constant {
					momentum = (root - 1) / (root + 1)
				}
				floats.AddScaledTo(w, next, momentum, floats.SubTo(w, next, z))
				if z, tj = next, after; !(distance(got[0], z) < 1e-4) {
					t.Fatalf("constant momentum %v: step %d of round %d is off by %g", constant, j, k, distance(got[0], z))
				}
				got = got[1:]
			}
			d.fitPSF(z)
		}
	}
}

func TestNestedStepsLeadAsInThePapersFigures(t *testing.T) {
	report := repeat(t, namPlan{iterations: 1500, draws: 1}, scene.Harbour(48, 48))
	verdicts(t, report, "yes", "Figure 2", "Figure 3", "Figure 5")
	if nested, spa := number(t, report.Tables[0], "NAM-AG, s = 200", "F"), number(t, report.Tables[0], "SPA", "F"); !(nested < spa/50) {
		t.Errorf("F is %g, and SPA's %g", nested, spa)
	}
	if g := picture(t, report, "figure-5"); g.Rows/48 != 6 || g.Cols/48 != 5 {
		t.Errorf("Figure 5 has %d × %d pixels", g.Rows, g.Cols)
	}
}

func TestNAMsCurvesAreMeansOverTheDraws(t *testing.T) {
	const draws, point = 2, 9
	small, original := namPlan{iterations: namPoints, draws: draws}, scene.Head(16, 16)
	_, algorithm := namMethod(10)
	var run namRun
	var objective, deviation, gap float64
	for draw := range draws {
		r := namProblem(original, draw)
		if err := small.measure(t.Context(), r, algorithm, &run, false, quiet, &vec.Arena{}); err != nil {
			t.Fatal(err)
		}
		p := r.problem()
		method := algorithm.Start(t.Context(), p, 0)
		var f []float64
		var z [][]float64
		for k := range 2 * namPoints {
			method.Step(k)
			f, z = append(f, 2*method.Objective()), append(z, widen(p.X))
		}
		objective += f[point] / draws
		deviation += (f[point] - f[len(f)-1]) / draws
		gap += floats.Distance(z[point], z[len(z)-1], 2) / floats.Norm(z[len(z)-1], 2) / draws
	}
	if got, want := []float64{run.objective[point], run.deviation[point], run.gap[point]}, []float64{objective, deviation, gap}; !floats.EqualApprox(got, want, 1e-7) {
		t.Errorf("got %v, want %v", got, want)
	}
	if slices.Equal(namProblem(original, 0).blurred, namProblem(original, 1).blurred) {
		t.Error("the draws are the same")
	}
}
