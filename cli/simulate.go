package cli

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
)

var truthOutput = recon.Entry{Name: "truth", Title: "The true image", Help: "It is the --reference for a reconstruction."}

func simulateCommand() *cobra.Command {
	cmd := group("simulate KIND [IN] -o OUT", "Makes test input from a picture or a built-in scene.", "what to simulate")
	for _, simulator := range recon.Simulators() {
		cmd.AddCommand(simulatorCommand(simulator))
	}
	return cmd
}

// simulation is one call of a simulator's command.
type simulation struct {
	flags   settingFlags
	out     outputFlags
	options imageio.Options
}

func simulatorCommand(simulator recon.Entry) *cobra.Command {
	s := &simulation{}
	cmd := &cobra.Command{Use: simulator.Name + " [IN] -o OUT", Short: simulator.Help, Args: atMost(1), RunE: interruptible(s.run)}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVarP(&s.out.output, "output", "o", "", "Save as `OUT`, whose extension chooses the format.")
	s.flags = addSettingFlags(cmd, simulator)
	s.out.addExtras(cmd, append([]recon.Entry{truthOutput}, simulator.Outputs...))
	addInputFlags(cmd, "auto")
	return cmd
}

func (s *simulation) run(ctx context.Context, cmd *cobra.Command, args []string) (err error) {
	if s.options, err = inputOptions(cmd); err != nil {
		return err
	}
	if s.out.isFolder(args) {
		return usagef("-o %s: name a file, not a folder", s.out.output)
	}
	if len(args) == 0 {
		args = []string{""} // the built-in scene
	}
	jobs, err := s.out.plan(args, append(slices.Collect(maps.Values(s.flags.files())), s.options.Trajectory))
	if err != nil {
		return err
	}
	return runJobs(ctx, cmd, jobs, false, func(j job, r *report) error {
		made, err := s.measure(ctx, j.input, r)
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		return uninterrupted(func() error { return saveSimulation(made, j, r) })
	})
}

func (s *simulation) measure(ctx context.Context, path string, r *report) (*recon.Simulation, error) {
	settings, err := s.flags.read()
	if err != nil {
		return nil, err
	}
	if path == "" {
		made, err := recon.Simulate(nil, settings)
		return made, s.flags.explain(err)
	}
	scene, err := imageio.ReadContext(ctx, path, s.options, nil)
	if err != nil {
		return nil, err
	}
	r.Notes = scene.Notes
	made, err := recon.SimulateFrom(recon.Input{Data: scene.Grid, Arrays: scene.Arrays}, settings)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, s.flags.explain(err))
	}
	return made, nil
}

func saveSimulation(made *recon.Simulation, j job, r *report) error {
	points, archive := made.Input.Arrays[imageio.TrajectoryArray], strings.EqualFold(filepath.Ext(j.output), ".npz")
	if i := slices.IndexFunc(j.extras, func(e extra) bool { return e.name == imageio.TrajectoryArray }); i >= 0 && points != nil {
		notes, err := imageio.WriteTrajectory(j.extras[i].path, points)
		if err != nil {
			return err
		}
		r.wrote(j.extras[i].name, j.extras[i].path, notes)
		j.extras = slices.Delete(slices.Clone(j.extras), i, i+1)
	} else if points != nil && !archive {
		return usagef("-o %s: these measurements need their trajectory: save it with --traj-out, or both as .npz", j.output)
	} else if len(made.Input.Arrays) > 0 && !archive {
		return usagef("-o %s: these measurements need their geometry beside them, which only .npz holds", j.output)
	}
	doc := document.FromSimulation(j.output, made)
	if err := j.export(doc, made.Input.Data, r); err != nil {
		return err
	}
	// The truth is saved as a result is, and not scaled to its peak, so that the two can be compared.
	if len(j.extras) > 0 && j.extras[0].name == truthOutput.Name {
		notes, err := doc.Export(j.extras[0].path, made.Truth)
		if err != nil {
			return err
		}
		r.wrote(truthOutput.Name, j.extras[0].path, notes)
		j.extras = j.extras[1:]
	}
	if err := j.saveExtras(doc, made.Settings.Grids, r); err != nil {
		return err
	}
	r.Task, r.Values = made.Settings.Task, made.Settings.Values
	return nil
}
