package cli

import (
	"context"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
)

func convertCommand() *cobra.Command {
	var out outputFlags
	cmd := &cobra.Command{Use: "convert IN... -o OUT", Short: "Saves a picture or an array in another format.", Args: needInputs}
	cmd.Flags().SortFlags = false
	out.addFileOrFolder(cmd)
	addInputFlagsFor(cmd, "")
	cmd.RunE = interruptible(func(ctx context.Context, cmd *cobra.Command, inputs []string) error {
		options, err := inputOptions(cmd)
		if err != nil {
			return err
		}
		jobs, err := out.plan(inputs, []string{options.Trajectory})
		if err != nil {
			return err
		}
		return runJobs(ctx, cmd, jobs, out.isFolder(inputs), func(j job, r *report) error {
			update, removeBar := showProgress(cmd, j.input)
			defer removeBar()
			var reading func(float64, string)
			if update != nil {
				reading = func(fraction float64, stage string) { update(recon.Progress{Fraction: fraction, Stage: stage}) }
			}
			file, err := imageio.ReadContext(ctx, j.input, options, reading)
			if err != nil {
				return err
			}
			r.Notes = file.Notes
			return whole(func() error { return j.export(document.FromFile(file), file.Grid, r) })
		})
	})
	return cmd
}
