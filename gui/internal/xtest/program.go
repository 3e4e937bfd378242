package xtest

import (
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/jezek/xgb/xproto"
)

// Program is a running program with one window.
type Program struct {
	Home string // also its folder for preferences

	t       testing.TB
	display *Display
	id      string // of the window

	ended chan struct{}
	exit  error // set before ended is closed
}

// Start runs a program with an empty home folder, and waits for its window. The program ends with the test.
func (d *Display) Start(path string, args ...string) *Program {
	t := d.t
	t.Helper()
	home := t.TempDir()
	command := exec.CommandContext(t.Context(), path, args...)
	command.Env = append(slices.Clone(d.env), "HOME="+home, "XDG_CONFIG_HOME="+home, "XDG_CACHE_HOME="+home,
		"DBUS_SESSION_BUS_ADDRESS=disabled:") // keeps it from the user's desktop
	command.Stderr = t.Output()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	p := &Program{Home: home, t: t, display: d, ended: make(chan struct{})}
	go func() {
		p.exit = command.Wait()
		close(p.ended)
	}()
	t.Cleanup(func() { <-p.ended })

	p.poll("a window", func() (string, bool) {
		var err error
		p.id, err = d.xdotool("search", "--onlyvisible", "--limit", "1", "--name", ".")
		return p.id, err == nil
	})
	p.do("windowfocus", "--sync", p.id) // there is no window manager to do it
	return p
}

// AwaitTitle waits until the window's title starts with prefix.
func (p *Program) AwaitTitle(prefix string) {
	p.t.Helper()
	p.poll("the title "+strconv.Quote(prefix), func() (string, bool) {
		title, _ := p.display.xdotool("getwindowname", p.id)
		return title, strings.HasPrefix(title, prefix)
	})
}

// Press presses keys, such as "ctrl+r", one after another.
func (p *Program) Press(keys ...string) { p.do(append([]string{"key"}, keys...)...) }

// Type types text.
func (p *Program) Type(text string) { p.do("type", "--", text) }

// Close asks the window to close, as its close button does.
func (p *Program) Close() {
	p.t.Helper()
	c := p.display.conn
	c.message(p.window(), "WM_PROTOCOLS", [5]uint32{uint32(c.atom("WM_DELETE_WINDOW"))})
}

// AwaitEnd waits for the program to end well.
func (p *Program) AwaitEnd() {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(timeout):
		p.t.Fatal("the program did not end")
	}
	if p.exit != nil {
		p.t.Fatal(p.exit)
	}
}

func (p *Program) window() xproto.Window {
	id, err := strconv.ParseUint(p.id, 10, 32)
	if err != nil {
		p.t.Fatal(err)
	}
	return xproto.Window(id)
}

func (p *Program) do(args ...string) {
	if output, err := p.display.xdotool(args...); err != nil {
		p.t.Fatalf("xdotool %v: %v: %s", args, err, output)
	}
}

func (p *Program) poll(wanted string, look func() (seen string, found bool)) {
	p.t.Helper()
	deadline := time.After(timeout)
	for {
		seen, found := look()
		if found {
			return
		}
		select {
		case <-p.ended:
			p.t.Fatalf("the program ended (%v) while the test waited for %s", p.exit, wanted)
		case <-deadline:
			p.t.Fatalf("waited in vain for %s, and last saw %q", wanted, seen)
		case <-time.After(50 * time.Millisecond):
		}
	}
}
