// Package xtest lets a test use a program's window as a person would, on an X display of its own.
package xtest

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"
)

const screenWidth, screenHeight = 1280, 720

// timeout bounds every wait. Only a failing test uses it up.
const timeout = 2 * time.Minute

// Display is a running Xvfb.
type Display struct {
	t    testing.TB
	env  []string
	conn *conn
}

// NewDisplay starts a display that ends with the test. Without Xvfb or xdotool it skips the test, or under CI fails it.
func NewDisplay(t testing.TB) *Display {
	t.Helper()
	unable := t.Skipf
	if os.Getenv("CI") == "true" {
		unable = t.Fatalf
	}
	if runtime.GOOS != "linux" {
		t.Skip("the window is driven through X11, on Linux")
	}
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			unable("%v: install xvfb, xdotool and libgl1-mesa-dri", err)
		}
	}

	// The server picks a free number and prints it when ready. Without -r, a stall would repeat a held key.
	server := exec.CommandContext(t.Context(), "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-r",
		"-screen", "0", fmt.Sprintf("%dx%dx24", screenWidth, screenHeight))
	server.Cancel = func() error { return server.Process.Signal(os.Interrupt) } // lets it remove its socket
	server.WaitDelay = timeout
	var log strings.Builder
	server.Stderr = &log
	output, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	number, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb ended with %v: %s", server.Wait(), &log)
	}
	t.Cleanup(func() { _ = server.Wait() })

	number = strings.TrimSpace(number)
	return &Display{t: t, env: append(os.Environ(), "DISPLAY=:"+number), conn: dial(t, number)}
}

func (d *Display) xdotool(args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(d.t.Context(), timeout)
	defer cancel()
	command := exec.CommandContext(ctx, "xdotool", args...)
	command.Env = d.env
	output, err := command.CombinedOutput()
	return strings.TrimSpace(string(output)), err
}
