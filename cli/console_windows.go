package cli

import (
	"os"

	"golang.org/x/sys/windows"
)

// A Windows program that opens no console of its own prints nothing, until it joins that of the shell that started it.
// Streams that go to a file or a pipe are there already, and stay.
func init() {
	const parentProcess = ^uintptr(0)
	var missing []**os.File
	for _, stream := range []**os.File{&os.Stdout, &os.Stderr} {
		if _, err := (*stream).Stat(); err != nil {
			missing = append(missing, stream)
		}
	}
	if joined, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("AttachConsole").Call(parentProcess); joined == 0 {
		return
	}
	for _, stream := range missing {
		if console, err := os.OpenFile("CONOUT$", os.O_RDWR, 0); err == nil {
			*stream = console
		}
	}
}
