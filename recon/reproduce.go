package recon

import (
	"context"

	"resolvent/recon/grid"
	"resolvent/recon/internal/paper"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

// Report holds an experiment's Tables, Notes, Pictures and Plots.
type Report = paper.Report

// Experiments describes the papers whose experiments Reproduce repeats.
func Experiments() []Entry { return clone(param.Entries(paper.Experiments)) }

// Reproduce repeats the named paper's experiments on input, or on a built-in scene if that is nil. Progress is as for Run.
func Reproduce(ctx context.Context, name string, input *grid.Grid, progress func(Progress)) (*Report, error) {
	if _, err := param.Find(Experiments(), name); err != nil {
		return nil, &SettingError{Name: "paper", Reason: err.Error()}
	}
	if input != nil {
		if err := input.Check(); err != nil {
			return nil, err
		}
	}
	return param.Pick(paper.Experiments, name, nil).Run(ctx, input, task.NewReporter(progress))
}
