//go:build nogui

// Resolvent sharpens blurred pictures and reconstructs MRI scans. This build has only the command line, and needs no C.
package main

import (
	"os"

	"resolvent/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], nil)) }
