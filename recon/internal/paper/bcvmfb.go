package paper

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/phase"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
)

var bcvmfb = &Experiment{
	Entry: param.Entry{Name: "bcvmfb", Title: "BC-VMFB", Help: "Chouzenoux, Pesquet and Repetti: phase retrieval from projections, beside BC-FB and PALM."},
	usual: bcvmfbPlan{side: 32, sweeps: 4000}, full: bcvmfbInFull,
}

// bcvmfbPlan is the size of the timed runs: the object's longest side, and the sweeps of Figure 4.
type bcvmfbPlan struct{ side, sweeps int }

var bcvmfbInFull = bcvmfbPlan{side: paperSide, sweeps: 10_000}

const (
	paperSide, paperBlock = 256, 64
	paperSNR              = 27.64
)

func (b bcvmfbPlan) run(ctx context.Context, input *grid.Grid, p progress) (*Report, error) {
	object, err := testPicture(input, func() *grid.Grid { return scene.Casting(paperSide, paperSide) })
	if err != nil {
		return nil, err
	}
	if max(object.Rows, object.Cols) > paperSide {
		return nil, errors.New("this experiment takes a picture of at most 256 × 256 pixels")
	}
	simulation, err := simulate(phase.Task, object, nil)
	if err != nil {
		return nil, err
	}
	report, claims := &Report{}, newClaims()
	if err := drawFrame(ctx, simulation, report); err != nil {
		return nil, err
	}
	if err := retrieve(ctx, simulation, report, claims, p.between(0, 0.2).named("Figure 3, left")); err != nil {
		return nil, err
	}
	if simulation, err = simulate(phase.Task, shrink(object, b.side), nil); err != nil {
		return nil, err
	}
	r, err := b.newBenchmark(ctx, simulation, p.between(0.2, 0.3).named("finding the limit"))
	if err != nil {
		return nil, err
	}
	reached, err := r.algorithms(ctx, report, claims, p.between(0.3, 0.65).named("Figure 4"))
	if err != nil {
		return nil, err
	}
	if err := r.blockSizes(ctx, reached, report, claims, p.between(0.65, 1).named("Figure 3, right")); err != nil {
		return nil, err
	}
	if b != bcvmfbInFull {
		report.note("The timed runs are on a shrunken object. With --full they have the whole of it and %d sweeps, and take hours.", bcvmfbInFull.sweeps)
	}
	report.Tables = append(report.Tables, claims.Table)
	return report, nil
}

// paperModel poses §4.1 in blocks of a size, with the paper's metric or the block's.
func paperModel(ctx context.Context, simulation *task.Simulation, size int, metric string) (*phase.Retrieval, error) {
	values, err := param.Resolve(phase.Task.Params, settings{"on": "haar", "block": strconv.Itoa(size), "metric": metric}, nil)
	if err != nil {
		return nil, err
	}
	return phase.NewRetrieval(ctx, simulation.Input, values, func(float64) {})
}

// drawFrame is Figures 1 and 2.
func drawFrame(ctx context.Context, simulation *task.Simulation, report *Report) error {
	large, err := paperModel(ctx, simulation, 4096, "paper")
	if err != nil {
		return err
	}
	small, err := paperModel(ctx, simulation, paperBlock, "paper")
	if err != nil {
		return err
	}
	// bands shows the averages in the top left corner, and the details with a gain and an offset of their own.
	bands := func(x *grid.Grid, gain, offset, detailGain, detailOffset float32) *grid.Grid {
		each := []*grid.Grid{scaledLike(x, x.Re, gain, offset)}
		for band := 1; band < x.Channels; band++ {
			each = append(each, scaledLike(x, x.Plane(0, band), detailGain, detailOffset))
		}
		return montage(2, each...)
	}
	const paper = 0.85 // the grey on which a block is drawn in black
	report.show("figure-1a", simulation.Truth)
	report.show("figure-1b", bands(small.Analyse(simulation.Truth.Re), 1, 0, 2, 0.5))
	report.show("figure-1c", bands(small.Unknowns(), 1, 0, 1, 0))
	report.show("figure-2", montage(2, bands(large.MiddleBlock(), -paper, paper, -paper, paper), bands(small.MiddleBlock(), -paper, paper, -paper, paper)))
	return nil
}

// retrieve is the left half of Figure 3.
func retrieve(ctx context.Context, simulation *task.Simulation, report *Report, claims *claims, p progress) error {
	table := Table{Title: "Figure 3, left: the reconstruction from " + describe(simulation), Columns: []string{"model", "SNR, dB", "the paper's", "seconds"}}
	for i, run := range []struct {
		name, file string
		settings
	}{{"the paper's model", "figure-3-left", settings{"on": "haar"}}, {"our own model", "default", nil}} {
		result, err := runTask(ctx, phase.Task, simulation.Input, run.settings, p.part(i, 2))
		if err != nil {
			return err
		}
		quality := snr(result.Image, simulation.Truth)
		table.add(run.name, quality, paperSNR, result.Trace[len(result.Trace)-1].Seconds)
		claims.check(fmt.Sprintf("an SNR of %.2f dB, by %s", paperSNR, run.name), quality >= paperSNR, "%.2f dB, on this object", quality)
		report.show(run.file, result.Image)
	}
	report.Tables = append(report.Tables, table)
	report.note("The paper's object is not to be had, and it tunes its weights against the truth; ours are automatic. The angles that are paired are neighbours.")
	report.note("Figure 3's picture is found with the block's metric and inertia, which minimise the same objective sooner.")
	return nil
}

func describe(simulation *task.Simulation) string {
	return fmt.Sprintf("%d lines at %d angles, for %d × %d pixels", simulation.Input.Data.Cols, 2*simulation.Input.Data.Rows, simulation.Truth.Cols, simulation.Truth.Rows)
}
