package cli

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	imageio "resolvent/io"
)

// addInputFlags takes the default of --domain, which is empty for a command that leaves values as they are stored.
func addInputFlags(cmd *cobra.Command, domain string) {
	cmd.Flags().String("var", "", "The `NAME` of the array to read from a .mat, .npz or .h5 file, such as scan.raw.")
	cmd.Flags().String("axes", "", "The `LIST` of the axes of an array or a stack in order, such as coil,row,col or z,channel=2,row,col.\n"+
		"row | col | coil | channel | slice | z | echo | time | frame | read | part")
	cmd.Flags().String("domain", domain, "`WHAT` a complex array holds: centred k-space, k-space with its centre in the corner, or coil images.\n"+
		"auto | kspace | corner | image")
	cmd.Flags().String("loops", "", "The `LIST` of loops in which a scanner measured readouts that have no labels, the outermost first, such as line,echo=3.\n"+
		"line | echo=N | slice=N | partition=N | repetition=N | average=N")
	cmd.Flags().String("traj", "", "The `FILE` with the trajectory of radial or spiral k-space, unless the input holds it.")
	cmd.Flags().String("matrix", "", "The size of such a scan's image, as `ROWSxCOLUMNS`. Without it, the trajectory gives the size.")
	cmd.Flags().Int("slice", 0, "Read only slice or frame `N`, counted from 0.")
}

func inputOptions(cmd *cobra.Command) (options imageio.Options, err error) {
	options.Axes, _ = cmd.Flags().GetString("axes")
	options.Var, _ = cmd.Flags().GetString("var")
	options.Loops, _ = cmd.Flags().GetString("loops")
	options.Domain, _ = cmd.Flags().GetString("domain")
	if slice, _ := cmd.Flags().GetInt("slice"); cmd.Flags().Changed("slice") {
		options.Slice = &slice
	}
	trajectory, _ := cmd.Flags().GetString("traj")
	options.Trajectory, options.TrajectoryVar = document.SplitName(trajectory)
	if matrix, _ := cmd.Flags().GetString("matrix"); matrix != "" {
		rows, cols, both := strings.Cut(strings.ToLower(matrix), "x")
		if !both {
			cols = rows
		}
		for i, side := range []string{rows, cols} {
			if options.Matrix[i], err = strconv.Atoi(side); err != nil || options.Matrix[i] < 1 {
				return options, usagef("--matrix: %q is not ROWSxCOLUMNS, such as 256x256", matrix)
			}
		}
	}
	if err := options.Check(); err != nil {
		return options, usagef("--%w", err)
	}
	return options, nil
}
