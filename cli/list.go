package cli

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	imageio "resolvent/io"
	"resolvent/recon"
)

type catalogue struct {
	Tasks      []recon.Entry    `json:"tasks"`
	Simulators []recon.Entry    `json:"simulators"`
	Formats    []imageio.Format `json:"formats"`
}

func listCommand() *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "Lists the tasks, their choices and the file formats.", Args: atMost(0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			c := catalogue{recon.Tasks(), recon.Simulators(), imageio.Formats()}
			if wantsJSON(cmd) {
				return printJSON(cmd, c)
			}
			w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, task := range c.Tasks {
				listChoices(w, task.Name, task)
			}
			for _, simulator := range c.Simulators {
				listChoices(w, "simulate "+simulator.Name, simulator)
			}
			fmt.Fprintln(w, "format\tread\twritten")
			for _, f := range c.Formats {
				fmt.Fprintf(w, "%s\t%s\t%s\n", f.Title, strings.Join(f.Reads, " "), strings.Join(f.Writes, " "))
			}
			return w.Flush()
		},
	}
}

// listChoices explains each choice, for which the command's own help has no room.
func listChoices(w io.Writer, command string, entry recon.Entry) {
	fmt.Fprintf(w, "%s: %s\n", command, entry.Help)
	for _, p := range flatten(entry.Params) {
		flag := "--" + p.Name
		for _, choice := range p.Choices {
			help := choice.Help
			if choice.Name == p.Default {
				help += " (default)"
			}
			fmt.Fprintf(w, "  %s\t%s\t%s\n", flag, form(p.Param, choice), help)
			flag = ""
		}
	}
	fmt.Fprintln(w)
}
