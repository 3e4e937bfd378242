package paper

import (
	"math"
	"testing"

	"resolvent/recon/internal/mri"
	"resolvent/recon/internal/scene"
)

// This is (50) and (51) in the paper's own units, with the corrections of docs/papers.md.
func TestCPALMTakesThePrintedSteps(t *testing.T) {
	const side, n = 24, 24 * 24
	scan, err := simulate(mri.Task, scene.Head(side, side), settings{"fraction": "0.5", "coils": "2"})
	if err != nil {
		t.Fatal(err)
	}
	posed, _, err := mri.Pose(t.Context(), scan.Input.Data)
	if err != nil {
		t.Fatal(err)
	}
	// An edge is a plane, a pixel and an axis. A pixel's edges in all planes make its group.
	next := func(edge int) int {
		plane, row, col := edge/2/n, edge/2%n/side, edge/2%side
		return plane*n + (row+edge%2)%side*side + (col+1-edge%2)%side
	}
	norms := func(w []float64) []float64 {
		sizes := make([]float64, n)
		for edge, value := range w {
			sizes[edge/2%n] = math.Hypot(sizes[edge/2%n], value)
		}
		return sizes
	}
	for _, c := range []struct {
		model  cpalmModel
		factor func(last, norm, beta float64) float64
	}{
		{cpalmModels[lpRun], func(last, norm, beta float64) float64 { return max(0, 1-0.5/math.Sqrt(last+0.01)/beta/(norm+1e-30)) }},
		{cpalmModels[logSumRun], func(last, _, beta float64) float64 { return beta / (beta + 1/(1+last*last/(0.392*0.392))) }},
	} {
		algorithm, problem := c.model.pose(*posed)
		tau := float64(c.model.tau)
		beta, delta := 10*tau, 1000+8*tau
		u, w := widen(problem.X), make([]float64, 2*len(problem.X))
		for edge := range w {
			w[edge] = u[next(edge)] - u[edge/2]
		}
		single, residual := make([]float32, len(u)), make([]float32, problem.A.Len())
		for k, got := range iterates(t, algorithm, problem, 12) {
			for i, value := range u {
				single[i] = float32(value)
			}
			problem.A.Forward(residual, single)
			problem.Data.Descent(residual, residual)
			problem.A.Adjoint(single, residual)
			pull := widen(single)
			for edge := range w {
				gap := tau / 1000 * (u[next(edge)] - u[edge/2] - w[edge])
				pull[edge/2] += gap
				pull[next(edge)] -= gap
			}
			for i := range u {
				u[i] += 1000 * pull[i] / delta
			}
			last := norms(w)
			for edge := range w {
				w[edge] -= tau / beta * (w[edge] - (u[next(edge)] - u[edge/2]))
			}
			sizes := norms(w)
			for edge := range w {
				w[edge] *= c.factor(last[edge/2%n], sizes[edge/2%n], beta)
			}
			if gap := distance(got, u); !(gap < 1e-5) {
				t.Fatalf("%s: iteration %d is off by %g", c.model.name, k+1, gap)
			}
		}
	}
}

func TestBothRegularizersActAndBeatZeroFilling(t *testing.T) {
	report := repeat(t, cpalmPlan{iterations: 150}, scene.Head(64, 64))
	for _, model := range []int{logSumRun, lpRun} {
		name := cpalmModels[model].name
		verdicts(t, report, "yes", name+": well above", name+": the objective only falls", name+": the regularizer acts")
	}
	verdicts(t, report, "no", cpalmModels[printedRun].name+": the regularizer acts")
	table := report.Tables[0]
	if gain := number(t, table, cpalmModels[lpRun].name, "SNR, dB") - number(t, table, cpalmModels[lpOffRun].name, "SNR, dB"); !(gain > 1) {
		t.Errorf("the ℓp term adds %.2f dB", gain)
	}
	if more := number(t, table, "log-sum", "PSNR as the paper defines it") - number(t, table, "log-sum", "SNR, dB"); math.Abs(more-36.12) > 0.02 {
		t.Errorf("PSNR is %g dB above SNR, for 4096 pixels", more)
	}
}
