package cli

import (
	"io"

	"github.com/spf13/cobra"

	"resolvent/internal/notices"
)

func noticesCommand() *cobra.Command {
	return &cobra.Command{
		Use: "notices", Short: "Prints the licences of the third-party code in this program.", Args: atMost(0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if wantsJSON(cmd) {
				return printJSON(cmd, notices.All())
			}
			_, err := io.WriteString(cmd.OutOrStdout(), notices.Text())
			return err
		},
	}
}
