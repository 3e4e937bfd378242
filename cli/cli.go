// Package cli is Resolvent's command line. Its task commands and their flags are made from the engine's catalogue.
package cli

import (
	"context"

	"github.com/spf13/cobra"

	"resolvent/recon"
)

// version is that of FyneApp.toml.
const version = "0.1.0"

// Run carries out args and returns the exit code. Without a subcommand it calls window, which is nil in a build without one.
// With edit, the window is to save its result over the one file.
func Run(args []string, window func(files []string, edit bool) error) int {
	cobra.MousetrapHelpText = "" // on Windows, a double click is to open the window
	return execute(context.Background(), newRoot(window), args)
}

func execute(ctx context.Context, root *cobra.Command, args []string) int {
	root.SetArgs(append([]string{}, args...)) // for nil, cobra would take os.Args
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil {
		printError(cmd, err)
	}
	return exitCode(err)
}

func newRoot(window func([]string, bool) error) *cobra.Command {
	cobra.EnableCommandSorting = false
	var edit bool
	root := &cobra.Command{
		Use:   "resolvent [FILE...]",
		Short: "Resolvent sharpens blurred pictures and reconstructs MRI scans.",
		Args:  checkCommandName,
		RunE: func(cmd *cobra.Command, files []string) error {
			switch {
			case edit && len(files) != 1:
				return usagef("--edit takes one file, not %d", len(files))
			case window != nil:
				return window(files, edit)
			case len(files) > 0:
				return usagef("this build has no window to open %s in: use one of %s", files[0], subcommands(cmd))
			}
			return cmd.Help()
		},
		PersistentPreRun: func(cmd *cobra.Command, _ []string) {
			if cmd.HasParent() {
				tuneCollector()
			}
		},
		Version:       version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.Long = root.Short + "\nWithout a command it opens the window, with the given files."
	if window == nil {
		root.Long = root.Short + "\nThis build has no window."
	}
	root.SetFlagErrorFunc(flagError)
	root.Flags().BoolVar(&edit, "edit", false, "Be another program's external editor: Save replaces FILE, and closes the window.")
	root.PersistentFlags().Bool("json", false, "Print the report as JSON on standard output.")
	for _, task := range recon.Tasks() {
		root.AddCommand(taskCommand(task))
	}
	root.AddCommand(simulateCommand(), reproduceCommand(), convertCommand(), infoCommand(), listCommand())
	root.AddCommand(installCommand(), noticesCommand(), gimpCommand())
	return root
}
