// Package remedy is for errors whose way out differs between the command line and the window.
package remedy

import (
	"errors"
	"strings"
)

// Error is a fault that the user can mend.
type Error struct {
	Cause   string
	Command string // the way out on the command line, which may name a flag
	Window  string // that in the window; empty if it has none
}

func (e *Error) Error() string { return e.Cause + ": " + e.Command }

// InWindow returns the message of err, with the window's way out in place of the command line's.
func InWindow(err error) string {
	e, ok := errors.AsType[*Error](err)
	if !ok {
		return err.Error()
	}
	return strings.Replace(err.Error(), e.Error(), strings.TrimSuffix(e.Cause+": "+e.Window, ": "), 1)
}
