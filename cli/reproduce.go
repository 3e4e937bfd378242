package cli

import (
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"resolvent/internal/figure"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func reproduceCommand() *cobra.Command {
	cmd := group("reproduce PAPER", "Repeats a paper's experiments, and prints our figures beside its own.", "which paper")
	for _, paper := range recon.Experiments() {
		sub := &cobra.Command{Use: paper.Name, Short: paper.Help, Args: atMost(0)}
		input := sub.Flags().String("input", "", "Use the picture in `FILE` instead of a built-in scene.")
		folder := sub.Flags().StringP("output", "o", "resolvent-"+paper.Name, "Save the pictures and plots in `DIR`.")
		full := sub.Flags().Bool("full", false, "Use the paper's own numbers of draws, iterations and pixels, where the default has fewer. That can take hours.")
		sub.Flags().Bool("progress", false, "Print lines such as \"progress 40% Table 1\" on standard error, where that is a log and not a terminal.")
		sub.RunE = interruptible(func(ctx context.Context, cmd *cobra.Command, _ []string) error {
			return reproduce(ctx, cmd, *input, *folder, *full)
		})
		cmd.AddCommand(sub)
	}
	return cmd
}

func reproduce(ctx context.Context, cmd *cobra.Command, input, folder string, full bool) error {
	var scene *grid.Grid
	if input != "" {
		file, err := imageio.Read(input, imageio.Options{})
		if err != nil {
			return err
		}
		scene = file.Grid
	}
	repeat := recon.Reproduce
	if full {
		repeat = recon.ReproduceInFull
	}
	update, remove := showProgress(cmd, cmd.Name())
	report, err := repeat(ctx, cmd.Name(), scene, update)
	remove()
	if err != nil && input != "" {
		return fmt.Errorf("%s: %w", input, err)
	} else if err != nil {
		return err
	}
	if !wantsJSON(cmd) {
		printTables(cmd.OutOrStdout(), report) // first, so that a folder that cannot be written loses no figures
	}
	files, err := figure.Save(report, folder, input)
	switch {
	case err != nil:
		return err
	case wantsJSON(cmd):
		return printJSON(cmd, struct {
			*recon.Report
			Files []string `json:"files"`
		}{report, files})
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%d pictures and plots are in %s.\n", len(files), folder)
	return nil
}

func printTables(w io.Writer, report *recon.Report) {
	for _, table := range report.Tables {
		fmt.Fprintln(w, table.Title)
		columns := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
		for _, row := range append([][]string{table.Columns}, table.Rows...) {
			fmt.Fprintln(columns, "  "+strings.Join(row, "\t"))
		}
		columns.Flush()
		fmt.Fprintln(w)
	}
	for _, note := range report.Notes {
		fmt.Fprintln(w, note)
	}
}
