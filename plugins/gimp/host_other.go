//go:build !linux

package gimp

import "errors"

func serve(_, _, _ string) error { return errors.New("on this system the plug-in needs GIMP 3") }
