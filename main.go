//go:build !nogui

// Resolvent sharpens blurred pictures and reconstructs MRI scans, in a window or from the command line.
package main

import (
	"os"

	"resolvent/cli"
	"resolvent/gui"
)

func main() { os.Exit(cli.Run(os.Args[1:], gui.Run)) }
