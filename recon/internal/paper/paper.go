// Package paper repeats the published experiments with the engine's own parts.
package paper

import (
	"context"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

// Experiment is the numerical section of one paper.
type Experiment struct {
	param.Entry
	usual, full plan
}

// A plan is an experiment with its sizes: how many draws, iterations and pixels.
type plan interface {
	run(ctx context.Context, input *grid.Grid, p progress) (*Report, error)
}

// Experiments is the catalogue.
var Experiments = []*Experiment{spa, nam, cpalm, bcvmfb, asap}

// Run uses input in place of the paper's picture, or a built-in scene if it is nil.
// Unless full is set, an experiment that would take hours is made smaller, and says so.
func (e *Experiment) Run(ctx context.Context, input *grid.Grid, full bool, reporter *task.Reporter) (*Report, error) {
	chosen, whole := e.usual, progress{reporter: reporter, width: 1}
	if full {
		chosen = e.full
	}
	report, err := chosen.run(ctx, input, whole)
	if err == nil {
		whole.named("done").report(1)
	}
	return report, err
}
