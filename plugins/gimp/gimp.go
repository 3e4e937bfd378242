// Package gimp is Resolvent's plug-in for GIMP.
//
// A thin host trades a layer's pixels with GIMP: resolvent.py in GIMP 3, and the program itself in GIMP 2.10, which Debian
// ships without Python. Both hand them to filter in a process of its own, since GIMP cancels a plug-in by killing it.
package gimp

import (
	"context"
	"errors"
	"io"
)

// Command is the program's hidden subcommand that leads to Main.
const Command = "gimp-plug-in"

// Main answers GIMP 2.10 or one of the hosts.
func Main(ctx context.Context, args []string, in io.Reader, out, messages io.Writer) error {
	switch {
	case len(args) >= 4 && args[0] == "-gimp":
		return serve(args[1], args[2], args[3])
	case len(args) == 5:
		return filter(ctx, request{args[0], args[1], args[2], args[3], args[4]}, in, out, messages)
	}
	return errors.New("this command is for GIMP to call: see resolvent install --help")
}
