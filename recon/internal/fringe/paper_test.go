package fringe

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// paperModel is §7.2 of the ASAP paper over its η, written out in loops.
type paperModel struct {
	rows, cols int
	w, mask    []float64
}

const testLambda, testAlpha, testMu, testNu, testLow, testHigh = 0.01, 0.05, 3, 0.7, 0.2, 0.3

// slopes returns weight·Σ ψ(Du) for differences that go so far down and to the right, and its gradient.
func (p paperModel) slopes(u []float64, weight float64, down, right int) (sum float64, gradient []float64) {
	gradient = make([]float64, len(u))
	for i := range u {
		if next := i + down*p.cols + right; i/p.cols+down < p.rows && i%p.cols+right < p.cols {
			d := u[next] - u[i]
			sum += weight * (math.Abs(d) - testAlpha*math.Log1p(math.Abs(d)/testAlpha))
			gradient[next] += weight * d / (math.Abs(d) + testAlpha)
			gradient[i] -= weight * d / (math.Abs(d) + testAlpha)
		}
	}
	return sum, gradient
}

// stopped returns F⁻¹MF(y), column by column.
func (p paperModel) stopped(y []float64) []float64 {
	out := make([]float64, len(y))
	for k := range p.rows {
		if frequency := float64(min(k, p.rows-k)) / float64(p.rows); frequency >= testLow && frequency <= testHigh {
			continue
		}
		for i := range y {
			for row := range p.rows {
				out[i] += y[row*p.cols+i%p.cols] * math.Cos(2*math.Pi*float64(k*(i/p.cols-row))/float64(p.rows)) / float64(p.rows)
			}
		}
	}
	return out
}

func (p paperModel) objective(x, y []float64) float64 {
	f, _ := p.slopes(x, testLambda, 1, 0)
	g, _ := p.slopes(y, testMu*testLambda, 0, 1)
	sum := f + g + testNu/2*math.Pow(floats.Norm(p.stopped(y), 2), 2)
	for i := range x {
		misfit := x[i]*(1+y[i]) - p.w[i]
		sum += p.mask[i] * misfit * misfit / 2
	}
	return sum
}

func widen(x []float32, offset float64) []float64 {
	wide := make([]float64, len(x))
	for i, value := range x {
		wide[i] = float64(value) + offset
	}
	return wide
}

func TestThePapersModelTakesTheStepsOfAlgorithm3(t *testing.T) {
	w := shoot(t, scene.Grey(scene.Harbour(16, 18)), "band", "0.24:0.26", "contrast", "1", "noise", "0.03").Input.Data
	j := newJob(task.Request{Values: check.Values(t, Task.Params, "model", "paper", "inertia", "0",
		"weight", fmt.Sprint(testLambda), "epsilon", fmt.Sprint(testAlpha), "mu", fmt.Sprint(testMu), "nu", fmt.Sprint(testNu))})
	m := newModel(w, 0.25, pattern{Low: testLow, High: testHigh, Spread: 0.1}, j.terms, &vec.Arena{})
	p, x, y := paperModel{m.rows, m.cols, widen(m.data, 0), widen(m.mask, 0)}, widen(m.scene.values, 0), widen(m.fringes.values, -1)
	const lipschitzF, lipschitzG = 4 * testLambda / testAlpha, 4*testMu*testLambda/testAlpha + testNu
	const tau, sigma = 1.9 / lipschitzF, 1.9 / lipschitzG
	method, bounded := j.algorithm.Start(t.Context(), m.blocks(), 10), false
	for k := range 10 {
		before, lastX, lastY := p.objective(x, y), slices.Clone(x), slices.Clone(y)
		_, gradient := p.slopes(x, testLambda, 1, 0)
		for i := range x {
			x[i] = (tau*p.w[i]*(1+y[i]) + x[i] - tau*gradient[i]) / (tau*p.mask[i]*(1+y[i])*(1+y[i]) + 1)
		}
		_, gradient = p.slopes(y, testMu*testLambda, 0, 1)
		floats.AddScaled(gradient, testNu, p.stopped(y))
		for i := range y {
			free := (sigma*p.mask[i]*(p.w[i]-x[i])*x[i] + y[i] - sigma*gradient[i]) / (sigma*p.mask[i]*x[i]*x[i] + 1)
			y[i], bounded = min(max(free, -1), 1), bounded || math.Abs(free) > 1.001
		}
		method.Step(k)
		if gap := max(floats.Distance(x, widen(m.scene.values, 0), 2), floats.Distance(y, widen(m.fringes.values, -1), 2)); !(gap < 1e-3) {
			t.Fatalf("iteration %d is off by %g", k+1, gap)
		}
		after := method.Objective()
		if want := p.objective(x, y); math.Abs(after/want-1) > 1e-4 {
			t.Fatalf("J is %g, want %g", after, want)
		}
		// Proposition 3
		if least := (1/tau-lipschitzF/2)*math.Pow(floats.Distance(x, lastX, 2), 2) + (1/sigma-lipschitzG/2)*math.Pow(floats.Distance(y, lastY, 2), 2); before-after < least {
			t.Errorf("iteration %d lowers J by %g, not %g", k+1, before-after, least)
		}
	}
	if !bounded {
		t.Error("|y| ≤ 1 never binds, and so goes untested")
	}
}

func TestThePapersModelTurnsWithThePicture(t *testing.T) {
	transpose := func(g *grid.Grid) *grid.Grid {
		turned := grid.New(1, 1, g.Cols, g.Rows)
		for i, value := range g.Re {
			turned.Re[i%g.Cols*g.Rows+i/g.Cols] = value
		}
		return turned
	}
	w, given := shoot(t, harbour, "band", "0.22:0.28", "angle", "0").Input.Data, []string{"model", "paper", "band", "0.21:0.29", "iters", "20", "angle"}
	level, upright := separate(t, w, false, append(given, "0")...), separate(t, transpose(w), false, append(given, "90")...)
	if gap := check.Distance(level.Image.Re, transpose(upright.Image).Re); gap > 1e-3 {
		t.Errorf("off by %g", gap)
	}
}

func TestEveryTransformDescendsAndRemovesFringes(t *testing.T) {
	s := shoot(t, harbour, "band", "0.22:0.28")
	given := []string{"band", "0.21:0.29", "inertia", "0", "iters", "30", "on"}
	usual := separate(t, s.Input.Data, false, append(given, across.Name)...)
	for _, filters := range menu.Transforms {
		result := separate(t, s.Input.Data, true, append(given, filters.Name)...)
		for k := 1; k < len(result.Trace); k++ {
			if !(result.Trace[k].Objective < result.Trace[k-1].Objective) {
				t.Fatalf("%s: %v after %v", filters.Name, result.Trace[k], result.Trace[k-1])
			}
		}
		before, after := check.PSNR(t, s.Input.Data, s.Truth), check.PSNR(t, result.Image, s.Truth)
		if after < before+6 || slices.Equal(result.Image.Re, usual.Image.Re) {
			t.Errorf("%s: %.1f dB from %.1f, and %.1f by default", filters.Name, after, before, check.PSNR(t, usual.Image, s.Truth))
		}
	}
}
