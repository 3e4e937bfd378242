package paper

import (
	"image/png"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/vec"
)

func TestSPATakesThePrintedSteps(t *testing.T) {
	d := newDense(penalty.L1, linop.Pixels)
	x := widen(d.blurred)
	for k, got := range iterates(t, paperSPA, d.problem(), 8) {
		gradient, lipschitz := d.gradient(x)
		floats.AddScaled(x, -1/lipschitz, gradient) // (3.6)
		for i, value := range x {
			x[i] = math.Copysign(max(math.Abs(value)-d.weight/lipschitz, 0), value)
		}
		d.fitPSF(x)
		if gap := distance(got, x); !(gap < 1e-4) {
			t.Fatalf("iteration %d is off by %g", k+1, gap)
		}
	}
}

// denoise takes steps of the plain dual method towards the proximal map of threshold times periodic, anisotropic TV.
func denoise(target []float64, threshold float64, steps int) []float64 {
	x, dual := slices.Clone(target), make([]float64, 2*len(target))
	next := func(edge int) int {
		row, col := edge/2/denseCols, edge/2%denseCols
		return (row+edge%2)%denseRows*denseCols + (col+1-edge%2)%denseCols
	}
	for range steps {
		for edge := range dual {
			dual[edge] = min(max(dual[edge]+(x[next(edge)]-x[edge/2])/8, -threshold), threshold)
		}
		copy(x, target)
		for edge, flow := range dual {
			x[edge/2] += flow
			x[next(edge)] -= flow
		}
	}
	return x
}

func TestTheFastDualMethodFindsTheProximalMapOfTV(t *testing.T) {
	d := newDense(penalty.L1, linop.Gradient)
	target := widen(d.blurred)
	gradient, lipschitz := d.gradient(target)
	floats.AddScaled(target, -1/lipschitz, gradient)
	want := denoise(target, d.weight/lipschitz, 5000)
	if gap := distance(iterates(t, solve.SPA{DualSteps: 500}, d.problem(), 1)[0], want); !(gap < 1e-4) {
		t.Errorf("off by %g", gap)
	}
	fast, plain := distance(iterates(t, paperSPA, d.problem(), 1)[0], want), floats.Distance(denoise(target, d.weight/lipschitz, 12), want, math.Inf(1))
	if !(fast < 0.75*plain) {
		t.Errorf("12 steps leave %g, and %g without acceleration", fast, plain)
	}
}

// This is (4.5), for half the objective. With too few dual steps, SPA repeats them until it descends.
func TestSPADescendsSufficiently(t *testing.T) {
	for _, c := range []struct {
		dualSteps int
		share     float64
	}{{300, 0.99}, {1, 0}} {
		d := newDense(penalty.L1, linop.Gradient)
		d.weight = 0.5
		p := d.problem()
		method := solve.SPA{DualSteps: c.dualSteps}.Start(t.Context(), p, 30)
		for k := range 30 {
			before, move, lipschitz := method.Objective(), slices.Clone(p.X), float64(p.A.Bound())
			method.Step(k)
			vec.Add(move, -1, p.X)
			if fall, least := before-method.Objective(), lipschitz/2*vec.Dot(move, move); !(fall >= c.share*least-1e-5*before) {
				t.Fatalf("with %d dual steps, iteration %d falls by %g, not %g", c.dualSteps, k+1, fall, least)
			}
		}
	}
}

func TestSPAHasThePapersErrorsOnThePlus(t *testing.T) {
	report := repeat(t, spaPlan{draws: 2, arm: 2}, scene.Harbour(32, 32))
	example, table := report.Tables[0], report.Tables[1]
	for row, want := range map[string]float64{"input": 0.2725, "SPA|972": 0.0405, "SPA|2500": 0.0288, "SPA|4500": 0.0252} {
		if got := number(t, example, row, "relative error"); !(math.Abs(got-want) < 2e-4) {
			t.Errorf("%s: %g, want %g", row, got, want)
		}
	}
	verdicts(t, report, "yes", "SPA's errors in Example 5.1", "SPA ends much nearer", "RSTLN's error", "RSTLN's picture")
	if newton, spa := number(t, example, "RSTLN", "objective"), number(t, example, "SPA|4500", "objective"); !(newton < spa && spa < 1.001*newton) {
		t.Errorf("RSTLN's objective is %g, and SPA's %g", newton, spa)
	}
	for _, method := range []string{"SPA", "RSTLN"} {
		if loose, tight := number(t, table, "0.001|0.001|0.001|"+method, "iterations"), number(t, table, "0.001|0.001|1e-05|"+method, "iterations"); loose >= tight {
			t.Errorf("%s takes %g iterations to 1e-3, and %g to 1e-5", method, loose, tight)
		}
	}
}

func TestTable1StopsAtTheFirstSmallChange(t *testing.T) {
	r := plusProblem(3, 1e-3, 1e-3, 0)
	var all [3]timings
	if err := r.timeToTolerances(t.Context(), paperSPA, 600, &all, quiet); err != nil {
		t.Fatal(err)
	}
	x := append([][]float32{r.blurred}, iterates(t, paperSPA, r.problem(), 600)...)
	for i, tolerance := range spaTolerances {
		want, cut := 1, 0
		for want < 600 && floats.Distance(widen(x[want]), widen(x[want-1]), 2) > tolerance*floats.Norm(widen(x[want-1]), 2) {
			want++
		}
		if want == 600 {
			cut = 1
		}
		if !slices.Equal(all[i].iterations, []float64{float64(want)}) || all[i].cut != cut {
			t.Errorf("to %g: %+v, want %d iterations", tolerance, all[i], want)
		}
	}
}

// At the paper's λ, TV has no effect on Example 5.2, so the dense steps without it must give the same errors.
func TestExample52HasTheErrorsOfThePrintedSteps(t *testing.T) {
	picture, report := scene.Grey(scene.Harbour(denseRows, denseCols)), &Report{}
	if err := photographExample(t.Context(), picture, report, newClaims(), quiet); err != nil {
		t.Fatal(err)
	}
	d, truth := &dense{photographProblem(picture), make([]float64, 6)}, widen(picture.Re)
	x, done := widen(d.blurred), 0
	for _, c := range []struct {
		row        string
		iterations int
	}{{"input", 0}, {"SPA|50", 50}, {"SPA|200", 200}} {
		for ; done < c.iterations; done++ {
			gradient, lipschitz := d.gradient(x)
			floats.AddScaled(x, -1/lipschitz, gradient)
			d.fitPSF(x)
		}
		want := floats.Distance(x, truth, 2) / floats.Norm(truth, 2)
		if got := number(t, report.Tables[0], c.row, "relative error"); !(math.Abs(got/want-1) < 0.002) {
			t.Errorf("%s: %g, want %g", c.row, got, want)
		}
	}
}

func TestSPAHasThePapersErrorsOnTheCameraman(t *testing.T) {
	file, err := os.Open("../../../../shared/data/sharp/grey01.png")
	if err != nil || testing.Short() {
		t.Skip("it needs the cameraman, and seconds")
	}
	defer file.Close()
	cameraman, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	report := &Report{}
	if err := photographExample(t.Context(), scene.Grey(grid.FromImage(cameraman)), report, newClaims(), quiet); err != nil {
		t.Fatal(err)
	}
	for row, want := range map[string]float64{"input": 0.1327, "SPA|50": 0.0868, "SPA|200": 0.0657} {
		if got := number(t, report.Tables[0], row, "relative error"); !(math.Abs(got/want-1) < 0.01) {
			t.Errorf("%s: %g, want %g", row, got, want)
		}
	}
}
