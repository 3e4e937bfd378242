package paper

import (
	"context"
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
)

// benchmark is the timed runs of the BC-VMFB paper, which all tend to one limit.
type benchmark struct {
	bcvmfbPlan
	simulation *task.Simulation
	limit      *grid.Grid // x̂
	least      float64    // Ĝ
	concavity  float64
}

// variant is an instance of the paper's Algorithm (7).
type variant struct {
	name    string
	scaling solve.Scaling
	metric  string
	whole   bool // its Lipschitz bound is for the whole of F, and not for F₁
}

var variants = []variant{
	printedMetric: {"BC-VMFB, metric (58)", solve.PerUnknown, "paper", false},
	blockMetric:   {"BC-VMFB, the block's metric", solve.PerUnknown, "block", false},
	wholePALM:     {"PALM, bound for F", solve.PerBlock, "block", true},
	wholeBCFB:     {"BC-FB, bound for F", solve.Uniform, "block", true},
	convexPALM:    {"PALM, bound for its convex part", solve.PerBlock, "block", false},
	convexBCFB:    {"BC-FB, bound for its convex part", solve.Uniform, "block", false},
}

const (
	printedMetric = iota
	blockMetric
	wholePALM
	wholeBCFB
	convexPALM
	convexBCFB
)

// algorithm has the paper's step. As there, BC-VMFB shuffles its blocks and the others take them in turn.
func (r variant) algorithm(concavity float64) solve.Algorithm {
	a := solve.BCVMFB{Scaling: r.scaling, Sweep: solve.Sweep{Step: 1.9}}
	if r.whole {
		a.Step /= float32(concavity)
	}
	if r.scaling == solve.PerUnknown {
		a.Shuffle = 1
	}
	return a
}

// newBenchmark finds the limit with inertia, which gets far nearer in as many sweeps than any variant.
func (b bcvmfbPlan) newBenchmark(ctx context.Context, simulation *task.Simulation, p progress) (*benchmark, error) {
	model, err := paperModel(ctx, simulation, paperBlock, "block")
	if err != nil {
		return nil, err
	}
	blocks, fast := model.Blocks(), solve.BCVMFB{Sweep: solve.Sweep{Step: 1, Inertia: solve.Nesterov, Shuffle: 1}}
	if err := eachIterate(ctx, fast, blocks, 2*b.sweeps, p, func(iterate) bool { return true }); err != nil {
		return nil, err
	}
	return &benchmark{b, simulation, model.Coefficients(), blocks.Objective() * model.Unit() * model.Unit(), model.Concavity()}, nil
}

// run returns the distance from the limit against seconds, until that is at most goal. If goal is 0, it returns the objective too.
func (r *benchmark) run(ctx context.Context, method variant, size int, goal float64, p progress) (distance, objective Curve, err error) {
	model, err := paperModel(ctx, r.simulation, size, method.metric)
	if err != nil {
		return distance, objective, err
	}
	distance.Name, objective.Name = method.name, method.name
	err = eachIterate(ctx, method.algorithm(r.concavity), model.Blocks(), r.sweeps, p, func(m iterate) bool {
		distance.add(m.seconds, relativeError(model.Coefficients().Re, r.limit.Re))
		if goal == 0 {
			objective.add(m.seconds, m.Objective()*model.Unit()*model.Unit())
		}
		return goal == 0 || distance.last() > goal
	})
	return distance, objective, err
}

// blockSizes is the right half of Figure 3. Its goal is the paper's (63), unless that is beyond the distance which metric (58) has reached.
func (r *benchmark) blockSizes(ctx context.Context, reached float64, report *Report, claims *claims, p progress) error {
	const paperGoal, slack = 1e-3, 1.05 // the order of the blocks moves the distance a little
	goal := max(paperGoal, slack*reached)
	if goal > paperGoal {
		report.note("The paper times Q to a distance of %g. Metric (58) does not get there in %d sweeps, so the goal here is %.2g.", paperGoal, r.sweeps, goal)
	}
	report.note("Metric (58) is the same for every Q, and so are its sweeps: its times show only what a block costs in this program. The block's metric trades that against longer steps.")
	table := Table{
		Title:   fmt.Sprintf("Figure 3, right: until the distance from the limit is %.2g, on %s", goal, describe(r.simulation)),
		Columns: []string{"method", "Q", "sweeps", "seconds", "arrives"},
	}
	plot := Plot{Name: "figure-3-right", Title: fmt.Sprintf("Figure 3, right: the time to a distance of %.2g", goal), X: "block size Q", Y: "seconds", LogX: true, LogY: true}
	var sizes []int
	for size := 1; size <= min(4096, len(r.simulation.Truth.Re)); size *= 4 {
		sizes = append(sizes, size)
	}
	for i, method := range variants[:blockMetric+1] {
		times := Curve{Name: method.name}
		for j, size := range sizes {
			distance, _, err := r.run(ctx, method, size, goal, p.part(i, 2).part(j, len(sizes)))
			if err != nil {
				return err
			}
			seconds, arrived := slices.Max(distance.X), distance.last() <= goal
			if table.add(method.name, size, len(distance.X), seconds, arrived); arrived {
				times.add(float64(size), seconds)
			}
		}
		claim := method.name + ": a middling Q is the fastest (64)"
		if len(times.Y) == 0 {
			claims.check(claim, false, "no run arrives in %d sweeps", r.sweeps)
			continue
		}
		best := int(times.X[slices.Index(times.Y, slices.Min(times.Y))])
		claims.check(claim, best > sizes[0] && best < sizes[len(sizes)-1], "Q = %d, of %d to %d", best, sizes[0], sizes[len(sizes)-1])
		plot.Curves = append(plot.Curves, times)
	}
	report.Tables, report.Plots = append(report.Tables, table), append(report.Plots, plot)
	return nil
}

// algorithms is Figure 4. It returns the distance that metric (58) reaches.
func (r *benchmark) algorithms(ctx context.Context, report *Report, claims *claims, p progress) (float64, error) {
	table := Table{
		Title:   fmt.Sprintf("Figure 4: after %d sweeps with Q = %d, on %s", r.sweeps, paperBlock, describe(r.simulation)),
		Columns: []string{"method", "G less the limit's", "distance", "seconds", "G falls"},
	}
	distances, objectives, gaps := make([]Curve, len(variants)), make([]Curve, len(variants)), make([]float64, len(variants))
	descending := 0
	for i, method := range variants {
		var err error
		if distances[i], objectives[i], err = r.run(ctx, method, paperBlock, 0, p.part(i, len(variants))); err != nil {
			return 0, err
		}
		r.least = math.Min(r.least, slices.Min(objectives[i].Y))
	}
	for i, method := range variants {
		gaps[i] = objectives[i].last() - r.least
		if table.add(method.name, gaps[i], distances[i].last(), slices.Max(distances[i].X), objectives[i].falls()); objectives[i].falls() {
			descending++
		}
		for k := range objectives[i].Y {
			objectives[i].Y[k] -= r.least
		}
	}
	leads := func(claim string, method, palm, bcfb int) {
		ahead := gaps[method] < min(gaps[palm], gaps[bcfb]) && distances[method].last() < min(distances[palm].last(), distances[bcfb].last())
		claims.check(claim, ahead, "G is %.3g above the limit's; PALM's %.3g, BC-FB's %.3g", gaps[method], gaps[palm], gaps[bcfb])
	}
	leads("metric (58) leads PALM and BC-FB, if their bound is for F", printedMetric, wholePALM, wholeBCFB)
	leads("and if it is for F's convex part", printedMetric, convexPALM, convexBCFB)
	claims.check("Lemma 3.1: G only falls", descending == len(variants), "in %d of %d runs", descending, len(variants))

	report.Tables = append(report.Tables, table)
	report.Plots = append(report.Plots,
		Plot{Name: "figure-4-objective", Title: "Figure 4: the objective", X: "seconds", Y: "G less the limit's", LogY: true, Curves: objectives},
		Plot{Name: "figure-4-distance", Title: "Figure 4: the distance from the limit", X: "seconds", Y: "relative distance", LogY: true, Curves: distances})
	report.note("The paper gives no formula for its rivals' Lipschitz bound. One for F's convex part F₁ is enough for descent; by (48), one for the whole of F is %.0f times larger here.", r.concavity)
	report.note("Metric (58) sums each row of HW over all coefficients. The block's metric sums over those of the block alone, and still majorises.")
	return distances[printedMetric].last(), nil
}
