package cli

import (
	"github.com/spf13/cobra"

	imageio "resolvent/io"
)

func addInputFlags(cmd *cobra.Command) {
	cmd.Flags().String("axes", "", "The `LIST` of an array's axes in order, such as coil,row,col.\nrow | col | coil | channel | slice | frame")
	cmd.Flags().Int("slice", 0, "Read only slice or frame `N`, counted from 0.")
}

func inputOptions(cmd *cobra.Command) (options imageio.Options, err error) {
	options.Axes, _ = cmd.Flags().GetString("axes")
	if slice, _ := cmd.Flags().GetInt("slice"); cmd.Flags().Changed("slice") {
		options.Slice = &slice
	}
	if err := options.Check(); err != nil {
		return options, usagef("--%w", err)
	}
	return options, nil
}
