package paper

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"resolvent/recon/internal/solve"
)

var (
	spaTolerances = [3]float64{1e-3, 1e-4, 1e-5}
	// spaTable is the paper's Table 1: the mean, largest and least seconds, for each tolerance, of SPA and of RSTLN.
	spaTable = []struct {
		sigmaW, sigmaE float64
		seconds        [2][3][3]float64
	}{
		{1e-4, 1e-4, [2][3][3]float64{{{0.0769, 0.09, 0.07}, {0.3423, 0.36, 0.33}, {1.256, 1.35, 1.23}}, {{1.7733, 1.84, 1.69}, {2.2879, 2.68, 2.12}, {2.3395, 2.91, 2.22}}}},
		{1e-3, 1e-4, [2][3][3]float64{{{0.0789, 0.1, 0.07}, {0.35, 0.36, 0.34}, {1.5889, 1.69, 1.57}}, {{1.9428, 2.42, 1.66}, {2.1357, 2.5, 2.19}, {3.0093, 3.91, 2.3}}}},
		{1e-3, 1e-3, [2][3][3]float64{{{0.0774, 0.12, 0.07}, {0.3484, 0.38, 0.33}, {1.5506, 1.69, 1.52}}, {{1.8299, 2.26, 1.55}, {2.4399, 3.09, 2.29}, {3.2463, 4, 2.38}}}},
		{1e-2, 1e-2, [2][3][3]float64{{{0.0802, 0.11, 0.07}, {0.5838, 0.68, 0.57}, {10.5208, 10.73, 10.4}}, {{7.4978, 39.35, 3.37}, {16.2789, 185.61, 4.84}, {19.243, 230.59, 5.8}}}},
	}
	spaMethods = [2]struct {
		name      string
		algorithm func(*rstls) solve.Algorithm
		most      int // iterations
	}{
		{"SPA", func(*rstls) solve.Algorithm { return paperSPA }, 100_000},
		{"RSTLN", func(r *rstls) solve.Algorithm { return rstln{r} }, 100},
	}
)

// timings are the draws' times to one tolerance.
type timings struct {
	seconds, iterations []float64
	cut                 int // how many were stopped before they reached it
}

// timeToTolerances runs an algorithm on r, and notes when an iteration first changes x by less than each tolerance.
func (r *rstls) timeToTolerances(ctx context.Context, a solve.Algorithm, most int, all *[3]timings, p progress) error {
	last, next := slices.Clone(r.blurred), 0
	return eachIterate(ctx, a, r.problem(), most, p, func(m iterate) bool {
		for change := relativeError(m.X, last); next < len(all) && (change <= spaTolerances[next] || m.iteration == most); next++ {
			at := &all[next]
			at.seconds, at.iterations = append(at.seconds, m.seconds), append(at.iterations, float64(m.iteration))
			if change > spaTolerances[next] {
				at.cut++
			}
		}
		copy(last, m.X)
		return next < len(all)
	})
}

// times is Table 1.
func (s spaPlan) times(ctx context.Context, report *Report, claims *claims, p progress) error {
	draws := s.draws
	table := Table{
		Title:   fmt.Sprintf("Table 1: seconds until an iteration changes x by less than ε, over %d draws", draws),
		Columns: []string{"σw", "σe", "ε", "method", "iterations", "mean", "largest", "least", "the paper's mean, largest, least"},
	}
	leads, cut := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}, 0 // SPA's least lead at each tolerance
	for i, row := range spaTable {
		var all [2][3]timings
		for draw := range draws {
			r := plusProblem(s.arm, row.sigmaW, row.sigmaE, draw)
			for j, method := range spaMethods {
				if err := r.timeToTolerances(ctx, method.algorithm(r), method.most, &all[j], p.part(i, len(spaTable)).part(draw, draws).part(j, 2)); err != nil {
					return err
				}
			}
		}
		for k, tolerance := range spaTolerances {
			for j, method := range spaMethods {
				ours, theirs := all[j][k], row.seconds[j][k]
				table.add(row.sigmaW, row.sigmaE, tolerance, method.name, int(math.Round(stat.Mean(ours.iterations, nil))), stat.Mean(ours.seconds, nil),
					slices.Max(ours.seconds), slices.Min(ours.seconds), fmt.Sprintf("%g, %g, %g", theirs[0], theirs[1], theirs[2]))
				cut += ours.cut
			}
			leads[k] = min(leads[k], stat.Mean(all[1][k].seconds, nil)/stat.Mean(all[0][k].seconds, nil))
		}
	}
	claims.check("to ε = 1e-3, SPA is over 10 times as fast as RSTLN", leads[0] > 10, "at least %.1f times", leads[0])
	claims.check("to ε = 1e-4 and 1e-5, SPA is the faster", min(leads[1], leads[2]) > 1, "at least %.1f and %.1f times", leads[1], leads[2])
	report.note("Table 1's times depend on the machine and on how (5.2) is solved, so only their order can be compared.")
	if cut > 0 {
		report.note("%d of its times are those of runs that were stopped short of ε. In strong noise Gauss-Newton cycles, and is stopped after %d steps.", cut, spaMethods[1].most)
	}
	if draws < spaDraws {
		report.note("It has %d draws here, and the paper's %d with --full.", draws, spaDraws)
	}
	report.Tables = append(report.Tables, table)
	return nil
}
