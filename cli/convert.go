package cli

import (
	"context"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	imageio "resolvent/io"
)

func convertCommand() *cobra.Command {
	var out outputFlags
	cmd := &cobra.Command{Use: "convert IN... -o OUT", Short: "Saves a picture or an array in another format.", Args: needInputs}
	cmd.Flags().SortFlags = false
	out.addFileOrFolder(cmd)
	addInputFlags(cmd, "")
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
			reading, _ := splitProgress(update, 1)
			file, err := imageio.ReadContext(ctx, j.input, options, reading)
			if err != nil {
				return err
			}
			r.Notes = file.Notes
			return uninterrupted(func() error { return j.export(document.FromFile(file), file.Grid, r) })
		})
	})
	return cmd
}
