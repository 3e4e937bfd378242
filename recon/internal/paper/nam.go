package paper

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var nam = &Experiment{
	Entry: param.Entry{Name: "nam", Title: "NAM", Help: "Gur, Sabach and Shtern: nested accelerated steps beside SPA's single one."},
	usual: namPlan{iterations: 5000, draws: 1}, full: namInFull,
}

// namPlan counts inner iterations. A method's limit is where it stands after twice as many.
type namPlan struct{ iterations, draws int }

var (
	namInFull = namPlan{iterations: 25_000, draws: 100}
	// namInner is the paper's values of s, after a 0 that stands for SPA. From namNested on, it calls them nested.
	namInner     = []int{0, 1, 10, 50, 100, 200}
	namSnapshots = []int{2, 10, 100, 1000, 3000} // the iterations of Figure 5
)

const (
	namNested = 2
	// namPoints is the length of a curve. A run keeps that many iterates, until it knows its limit.
	namPoints = 50
)

func namProblem(picture *grid.Grid, draw int) *rstls {
	const lambda, sigmaW = 0.02, 1e-4 // f is ‖z‖², which is twice Tikhonov's
	r := rstls{truth: picture, sigmaW: sigmaW, sigmaE: 1e-3, weight: 2 * lambda * sigmaW * sigmaW, penalty: penalty.Tikhonov, filters: linop.Pixels}
	return r.observe(2, draw, (*rand.Rand).Float64)
}

func namMethod(s int) (string, solve.Algorithm) {
	if s == 0 {
		return "SPA", paperSPA
	}
	return fmt.Sprint("NAM-AG, s = ", s), solve.NAM{Inner: s, Doubling: 10}
}

// namRun is one method's curves, as means over the draws, and its pictures in the first draw.
type namRun struct {
	objective, deviation, gap, relativeError [namPoints]float64
	snapshots                                []*grid.Grid
}

func (n namPlan) run(ctx context.Context, input *grid.Grid, p progress) (*Report, error) {
	picture, err := testPicture(input, harbour)
	if err != nil {
		return nil, err
	}
	runs := make([]namRun, len(namInner))
	for draw := range n.draws {
		r, parallel := namProblem(picture, draw), p.part(draw, n.draws).named(fmt.Sprintf("draw %d of %d", draw+1, n.draws)).merged()
		parallel.Split(len(runs))
		err := task.Each(ctx, len(runs), func(ctx context.Context, i int, arena *vec.Arena) error {
			_, algorithm := namMethod(namInner[i])
			return n.measure(ctx, r, algorithm, &runs[i], draw == 0, progress{reporter: parallel, slot: i, width: 1}, arena)
		})
		if err != nil {
			return nil, err
		}
	}
	return n.report(namProblem(picture, 0), runs), nil
}

// measure adds one draw to run.
func (n namPlan) measure(ctx context.Context, r *rstls, a solve.Algorithm, run *namRun, drawn bool, p progress, arena *vec.Arena) error {
	var iterates [][]float32
	var objectives []float64
	share := 1 / float64(n.draws)
	return eachIterate(ctx, a, r.problem(), 2*n.iterations, p, func(m iterate) bool {
		if drawn && slices.Contains(namSnapshots, m.iteration) {
			run.snapshots = append(run.snapshots, r.picture(m.X))
		}
		if m.iteration <= n.iterations && m.iteration%(n.iterations/namPoints) == 0 {
			iterates, objectives = append(iterates, arena.Clone(m.X)), append(objectives, 2*m.Objective())
		}
		if m.iteration == 2*n.iterations {
			limit := 2 * m.Objective()
			for j, z := range iterates {
				run.objective[j] += share * objectives[j]
				run.deviation[j] += share * (objectives[j] - limit)
				run.gap[j] += share * relativeError(z, m.X)
				run.relativeError[j] += share * r.relativeError(z)
			}
		}
		return true
	})
}

func (n namPlan) report(first *rstls, runs []namRun) *Report {
	const x = "total iterations"
	report := &Report{Plots: []Plot{
		{Name: "figure-2", Title: "Figure 2: the objective", X: x, Y: "F", LogY: true},
		{Name: "figure-3", Title: "Figure 3: the objective, above that of each method's limit", X: x, Y: "F less the limit's F", LogY: true},
		{Name: "figure-4", Title: "Figure 4: the distance from each method's limit", X: x, Y: "relative distance"},
		{Name: "error", Title: "The distance from the truth", X: x, Y: "relative error"},
	}}
	table := Table{
		Title:   fmt.Sprintf("After %d iterations, with the limit at %d; the mean of %d draw(s)", n.iterations, 2*n.iterations, n.draws),
		Columns: []string{"method", "F", "F less the limit's", "distance from the limit", "relative error"},
	}
	table.add("input", "", "", "", first.relativeError(first.blurred))
	at := floats.Span(make([]float64, namPoints), float64(n.iterations/namPoints), float64(n.iterations))
	var ends [4][]float64
	var snapshots []*grid.Grid
	for i := range runs {
		run := &runs[i]
		name, _ := namMethod(namInner[i])
		for j, curve := range [][]float64{run.objective[:], run.deviation[:], run.gap[:], run.relativeError[:]} {
			report.Plots[j].Curves, ends[j] = append(report.Plots[j].Curves, Curve{name, at, curve}), append(ends[j], curve[namPoints-1])
		}
		table.add(name, ends[0][i], ends[1][i], ends[2][i], ends[3][i])
		snapshots = append(snapshots, run.snapshots...)
	}

	claims := newClaims()
	lead := func(claim string, ends []float64) {
		nested, others := slices.Max(ends[namNested:]), slices.Min(ends[:namNested])
		claims.check(claim, nested < others, "at most %.2g, against at least %.2g", nested, others)
	}
	lead("Figure 2: s ≥ 10 ends at a lower F than SPA and s = 1", ends[0])
	lead("Figure 3: and nearer its limit's F", ends[1])
	gaps := ends[2]
	claims.check("Figure 4: s = 1 is the furthest from its limit", gaps[1] == slices.Max(gaps),
		"%.2g; SPA %.2g; s ≥ 10 at most %.2g", gaps[1], gaps[0], slices.Max(gaps[namNested:]))
	lead("Figure 5: s ≥ 10 gives a sharper picture", ends[3])
	report.Tables = []Table{table, claims.Table}

	report.show("figure-1", montage(2, first.truth, first.picture(first.blurred)))
	report.show("figure-5", montage(len(runs[0].snapshots), snapshots...))
	report.note("The paper has plots and no numbers. Figure 5 has a row for each method above, at iterations 2, 10, 100, 1000 and 3000.")
	report.note("Problem (27) as printed has no nominal blur, so its penalty would pull the PSF to zero. This is the SPA paper's form, A + Σ uᵢAᵢ.")
	report.note("At the paper's λσw² = 2e-10, the regularizer is too weak to change a step in single precision.")
	if n != namInFull {
		report.note("The paper has %d iterations and %d draws. So has --full, which takes hours. A shorter run's limit is rougher, most of all for Figure 4.",
			namInFull.iterations, namInFull.draws)
	}
	return report
}
