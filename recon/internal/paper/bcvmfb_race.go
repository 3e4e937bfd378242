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

// race is the timed runs of the BC-VMFB paper, which all make for one limit.
type race struct {
	bcvmfbPlan
	shot      *task.Simulation
	limit     *grid.Grid // x̂
	least     float64    // Ĝ
	concavity float64
}

// racer is an instance of the paper's Algorithm (7).
type racer struct {
	name    string
	scaling solve.Scaling
	metric  string
	whole   bool // its Lipschitz bound is for the whole of F, and not for F₁
}

var racers = []racer{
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
func (r racer) algorithm(concavity float64) solve.Algorithm {
	a := solve.BCVMFB{Scaling: r.scaling, Sweep: solve.Sweep{Step: 1.9}}
	if r.whole {
		a.Step /= float32(concavity)
	}
	if r.scaling == solve.PerUnknown {
		a.Shuffle = 1
	}
	return a
}

// newRace finds the limit with inertia, which gets far nearer in as many sweeps than any racer.
func (b bcvmfbPlan) newRace(ctx context.Context, shot *task.Simulation, p progress) (*race, error) {
	model, err := paperModel(ctx, shot, paperBlock, "block")
	if err != nil {
		return nil, err
	}
	blocks, fast := model.Blocks(), solve.BCVMFB{Sweep: solve.Sweep{Step: 1, Inertia: solve.Nesterov, Shuffle: 1}}
	if err := follow(ctx, fast, blocks, 2*b.sweeps, p, func(moment) bool { return true }); err != nil {
		return nil, err
	}
	return &race{b, shot, model.Coefficients(), blocks.Objective() * model.Unit() * model.Unit(), model.Concavity()}, nil
}

// run returns the distance from the limit against seconds, until that is at most goal. If goal is 0, it returns the objective too.
func (r *race) run(ctx context.Context, who racer, size int, goal float64, p progress) (distance, objective Curve, err error) {
	model, err := paperModel(ctx, r.shot, size, who.metric)
	if err != nil {
		return distance, objective, err
	}
	distance.Name, objective.Name = who.name, who.name
	err = follow(ctx, who.algorithm(r.concavity), model.Blocks(), r.sweeps, p, func(m moment) bool {
		distance.add(m.seconds, relativeError(model.Coefficients().Re, r.limit.Re))
		if goal == 0 {
			objective.add(m.seconds, m.Objective()*model.Unit()*model.Unit())
		}
		return goal == 0 || distance.last() > goal
	})
	return distance, objective, err
}

// blockSizes is the right half of Figure 3. Its goal is the paper's (63), unless that is beyond the distance which metric (58) has reached.
func (r *race) blockSizes(ctx context.Context, reached float64, report *Report, claims *claims, p progress) error {
	const paperGoal, slack = 1e-3, 1.05 // the order of the blocks moves the distance a little
	goal := max(paperGoal, slack*reached)
	if goal > paperGoal {
		report.note("The paper times Q to a distance of %g. Metric (58) does not get there in %d sweeps, so the goal here is %.2g.", paperGoal, r.sweeps, goal)
	}
	report.note("Metric (58) is the same for every Q, and so are its sweeps: its times show only what a block costs in this program. The block's metric trades that against longer steps.")
	table := Table{
		Title:   fmt.Sprintf("Figure 3, right: until the distance from the limit is %.2g, on %s", goal, describe(r.shot)),
		Columns: []string{"method", "Q", "sweeps", "seconds", "arrives"},
	}
	plot := Plot{Name: "figure-3-right", Title: fmt.Sprintf("Figure 3, right: the time to a distance of %.2g", goal), X: "block size Q", Y: "seconds", LogX: true, LogY: true}
	var sizes []int
	for size := 1; size <= min(4096, len(r.shot.Truth.Re)); size *= 4 {
		sizes = append(sizes, size)
	}
	for i, who := range racers[:blockMetric+1] {
		times := Curve{Name: who.name}
		for j, size := range sizes {
			distance, _, err := r.run(ctx, who, size, goal, p.part(i, 2).part(j, len(sizes)))
			if err != nil {
				return err
			}
			seconds, arrived := slices.Max(distance.X), distance.last() <= goal
			if table.add(who.name, size, len(distance.X), seconds, arrived); arrived {
				times.add(float64(size), seconds)
			}
		}
		claim := who.name + ": a middling Q is the fastest (64)"
		if len(times.Y) == 0 {
			claims.judge(claim, false, "no run arrives in %d sweeps", r.sweeps)
			continue
		}
		best := int(times.X[slices.Index(times.Y, slices.Min(times.Y))])
		claims.judge(claim, best > sizes[0] && best < sizes[len(sizes)-1], "Q = %d, of %d to %d", best, sizes[0], sizes[len(sizes)-1])
		plot.Curves = append(plot.Curves, times)
	}
	report.Tables, report.Plots = append(report.Tables, table), append(report.Plots, plot)
	return nil
}

// algorithms is Figure 4. It returns the distance that metric (58) reaches.
func (r *race) algorithms(ctx context.Context, report *Report, claims *claims, p progress) (float64, error) {
	table := Table{
		Title:   fmt.Sprintf("Figure 4: after %d sweeps with Q = %d, on %s", r.sweeps, paperBlock, describe(r.shot)),
		Columns: []string{"method", "G less the limit's", "distance", "seconds", "G falls"},
	}
	distances, objectives, gaps := make([]Curve, len(racers)), make([]Curve, len(racers)), make([]float64, len(racers))
	descending := 0
	for i, who := range racers {
		var err error
		if distances[i], objectives[i], err = r.run(ctx, who, paperBlock, 0, p.part(i, len(racers))); err != nil {
			return 0, err
		}
		r.least = math.Min(r.least, slices.Min(objectives[i].Y))
	}
	for i, who := range racers {
		gaps[i] = objectives[i].last() - r.least
		if table.add(who.name, gaps[i], distances[i].last(), slices.Max(distances[i].X), objectives[i].falls()); objectives[i].falls() {
			descending++
		}
		for k := range objectives[i].Y {
			objectives[i].Y[k] -= r.least
		}
	}
	leads := func(claim string, who, palm, bcfb int) {
		ahead := gaps[who] < min(gaps[palm], gaps[bcfb]) && distances[who].last() < min(distances[palm].last(), distances[bcfb].last())
		claims.judge(claim, ahead, "G is %.3g above the limit's; PALM's %.3g, BC-FB's %.3g", gaps[who], gaps[palm], gaps[bcfb])
	}
	leads("metric (58) leads PALM and BC-FB, if their bound is for F", printedMetric, wholePALM, wholeBCFB)
	leads("and if it is for F's convex part", printedMetric, convexPALM, convexBCFB)
	claims.judge("Lemma 3.1: G only falls", descending == len(racers), "in %d of %d runs", descending, len(racers))

	report.Tables = append(report.Tables, table)
	report.Plots = append(report.Plots,
		Plot{Name: "figure-4-objective", Title: "Figure 4: the objective", X: "seconds", Y: "G less the limit's", LogY: true, Curves: objectives},
		Plot{Name: "figure-4-distance", Title: "Figure 4: the distance from the limit", X: "seconds", Y: "relative distance", LogY: true, Curves: distances})
	report.note("The paper gives no formula for its rivals' Lipschitz bound. One for F's convex part F₁ is enough for descent; by (48), one for the whole of F is %.0f times larger here.", r.concavity)
	report.note("Metric (58) sums each row of HW over all coefficients. The block's metric sums over those of the block alone, and still majorises.")
	return distances[printedMetric].last(), nil
}
