package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	imageio "resolvent/io"
)

const (
	exitDone        = 0
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// usageError is a mistake in the command itself, not in a file.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func exitCode(err error) int {
	switch _, usage := errors.AsType[usageError](err); {
	case err == nil:
		return exitDone
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case usage:
		return exitUsage
	}
	return exitFailed
}

func printError(cmd *cobra.Command, err error) {
	switch exitCode(err) {
	case exitInterrupted:
		cmd.PrintErrln("resolvent: interrupted")
	case exitUsage:
		cmd.PrintErrf("resolvent: %v\nSee '%s --help'.\n", err, cmd.CommandPath())
	default:
		cmd.PrintErrln("resolvent:", err)
	}
}

// flagError blames a mistyped command first, as that is why its flags are unknown.
func flagError(cmd *cobra.Command, err error) error {
	if cmd.HasSubCommands() && cmd.Flags().NArg() > 0 {
		if wrong := cmd.ValidateArgs(cmd.Flags().Args()); wrong != nil {
			return wrong
		}
	}
	return usageError{err}
}

// checkCommandName tells a mistyped command from a file for the window.
func checkCommandName(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || looksLikeFile(args[0]) {
		return nil
	}
	return usagef("%q is not a file, nor one of %s", args[0], subcommands(cmd))
}

// looksLikeFile holds for a file that exists, and for a missing one that has a folder or an extension.
func looksLikeFile(word string) bool {
	path, _ := document.SplitName(word)
	_, err := os.Stat(imageio.Locate(path))
	return err == nil || strings.ContainsAny(word, `./\`) && !strings.Contains(word, ":")
}

func subcommands(cmd *cobra.Command) string {
	var names []string
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			names = append(names, sub.Name())
		}
	}
	return strings.Join(names, ", ")
}

// group returns a command that only holds others. Missing is what it asks for when none is named.
func group(use, short, missing string) *cobra.Command {
	refuse := func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usagef("say %s: one of %s", missing, subcommands(cmd))
		}
		return usagef("%q is not one of %s", args[0], subcommands(cmd))
	}
	return &cobra.Command{Use: use, Short: short, Args: refuse, RunE: refuse}
}

func needInputs(_ *cobra.Command, args []string) error {
	if len(args) == 0 {
		return usagef("name at least one input file")
	}
	return nil
}

func atMost(n int) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) > n {
			return usagef("%q is one argument too many", args[n])
		}
		return nil
	}
}
