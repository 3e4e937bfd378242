package paper

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fringe"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
)

var asap = &Experiment{
	Entry: param.Entry{Name: "asap", Title: "ASAP", Help: "Nikolova and Tan: separating an interferogram into scene and fringes."},
	usual: asapPlan{iterations: 500}, full: asapPlan{iterations: 500},
}

type asapPlan struct{ iterations int }

// asapRuns change the paper's model and algorithm, which the first has. The others are ours.
var asapRuns = []struct {
	name          string
	changes       settings
	sameObjective bool // it minimises the paper's J
}{
	{"Algorithm 3", nil, true},
	{"without the term in Dʰy", settings{"mu": "0"}, false},
	{"without the mask", settings{"nu": "1e-6"}, false},
	{"PALM", settings{"algo": "palm"}, true},
	{"BC-VMFB", settings{"algo": "bcvmfb"}, true},
	{"ASAP with inertia", settings{"inertia": param.Auto}, true},
}

func (a asapPlan) run(ctx context.Context, input *grid.Grid, p progress) (*Report, error) {
	sharp, err := testPicture(input, func() *grid.Grid { return scene.Harbour(424, 1000) })
	if err != nil {
		return nil, err
	}
	const band = "0.21:0.29" // a little wider than the light's
	simulation, err := simulate(fringe.Task, sharp, settings{"band": "0.22:0.28", "angle": "0.3"})
	if err != nil {
		return nil, err
	}
	table := Table{Title: "§7.2: fringe separation", Columns: []string{"method", "SNR, dB", "J", "iterations", "seconds", "J falls"}}
	table.add("interferogram", snr(simulation.Input.Data, simulation.Truth), "", "", "", "")
	report, claims := &Report{}, newClaims()
	var curves []Curve
	for i, run := range asapRuns {
		all := settings{"band": band, "angle": "0", "model": "paper", "inertia": "0", "iters": strconv.Itoa(a.iterations)}
		maps.Copy(all, run.changes)
		result, err := runTask(ctx, fringe.Task, simulation.Input, all, p.part(i, len(asapRuns)+1).named(run.name))
		if err != nil {
			return nil, err
		}
		curve := Curve{Name: run.name}
		for _, point := range result.Trace {
			curve.add(point.Seconds, point.Objective)
		}
		objective := any("")
		if run.sameObjective {
			curves, objective = append(curves, curve), curve.last()
		}
		table.add(run.name, snr(result.Image, simulation.Truth), objective, len(curve.X), slices.Max(curve.X), curve.falls())
		if i == 0 {
			reportASAP(report, claims, simulation, result, curve)
		}
	}
	result, err := runTask(ctx, fringe.Task, simulation.Input, settings{"band": band}, p.part(len(asapRuns), len(asapRuns)+1).named("our defaults"))
	if err != nil {
		return nil, err
	}
	table.add("our own model and defaults", snr(result.Image, simulation.Truth), "", len(result.Trace), result.Trace[len(result.Trace)-1].Seconds, "")

	report.Tables = []Table{table, claims.Table}
	report.Plots = []Plot{{Name: "objective", Title: table.Title, X: "seconds", Y: "J, less its least value", LogY: true, Curves: aboveLeast(curves)}}
	report.note("The paper's frames are not to be had, and it gives no weights, no numbers and no rival. This frame is simulated, and the weights are ours.")
	report.note("Figure 1 is from Algorithm 3. Clockwise from the top left: the data, the recovered scene, the recovered fringes and the reference.")
	report.note("Its model is read as w = x∘(1 + y), and Algorithm 3's denominators as τηy² + 1 and σηx² + 1: as printed, it diverges.")
	return report, nil
}

// reportASAP draws Figure 1 from the run of Algorithm 3.
func reportASAP(report *Report, claims *claims, simulation *task.Simulation, result *task.Result, objective Curve) {
	const removed = 10 // dB
	gain := snr(result.Image, simulation.Truth) - snr(simulation.Input.Data, simulation.Truth)
	claims.check("Algorithm 3 removes the fringes", gain > removed, "the SNR rises by %.1f dB", gain)
	claims.check("Proposition 3: J only falls", objective.falls(), "from %.4g to %.4g", objective.Y[0], objective.last())

	bright := 1 / slices.Max(simulation.Truth.Re)
	frames := []Picture{
		{"data", scaledLike(simulation.Truth, simulation.Input.Data.Re, bright, 0)}, {"scene", scaledLike(simulation.Truth, result.Image.Re, bright, 0)},
		{"reference", scaledLike(simulation.Truth, simulation.Truth.Re, bright, 0)}, {"fringes", scaledLike(simulation.Truth, result.Grids["fringes"].Re, 0.5, 0)},
	}
	var zooms []*grid.Grid
	for _, frame := range frames {
		zooms = append(zooms, middle(frame.Image, 140, 250))
	}
	report.show("figure-1", montage(2, zooms...))
	report.Pictures = append(report.Pictures, frames...)
}

// aboveLeast returns the curves' heights above the lowest point of all, for as long as that is more than rounding.
func aboveLeast(curves []Curve) (gaps []Curve) {
	const rounding = 1e-5
	least := math.Inf(1)
	for _, curve := range curves {
		least = min(least, slices.Min(curve.Y))
	}
	for _, curve := range curves {
		gap := Curve{Name: curve.Name}
		for k, objective := range curve.Y {
			if objective-least > rounding*least {
				gap.add(curve.X[k], objective-least)
			}
		}
		gaps = append(gaps, gap)
	}
	return gaps
}
