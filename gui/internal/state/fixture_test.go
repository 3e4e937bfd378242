package state

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const side = 32

// fixture is a State whose engine is played by the test.
type fixture struct {
	*State
	t     *testing.T
	calls chan call
}

// call is one run of that engine. It lasts until the test ends it, cancelled or not.
type call struct {
	request  context.Context
	progress func(recon.Progress)
	end      chan func() (*recon.Result, error)
}

// newFixture returns a state with a black picture open.
func newFixture(t *testing.T) *fixture {
	t.Helper()
	f := &fixture{t: t, calls: make(chan call)}
	f.State = New(func(request context.Context, _ recon.Input, _ recon.Settings, progress func(recon.Progress)) (*recon.Result, error) {
		c := call{request, progress, make(chan func() (*recon.Result, error))}
		f.calls <- c
		return (<-c.end)()
	})
	f.Open(writePicture(t, "first.png"))
	if now := f.settled(); now.Source == nil {
		t.Fatal(now.Problem)
	}
	return f
}

func (f *fixture) start() call {
	f.Run(f.Snapshot().Source, recon.Settings{})
	return <-f.calls
}

// finished completes a run whose result has the given level everywhere.
func (f *fixture) finished(level float32) *Result {
	f.t.Helper()
	f.start().succeed(level)
	now := f.settled()
	if now.Result == nil {
		f.t.Fatal("the run left no result: ", now.Problem)
	}
	return now.Result
}

// settled waits until all work has ended, abandoned or not.
func (s *State) settled() Snapshot {
	s.workers.Wait()
	s.exports.Wait()
	return s.Snapshot()
}

// await follows the state as the window does, until it meets a condition.
func (s *State) await(condition func(Snapshot) bool) Snapshot {
	for {
		if now := s.Snapshot(); condition(now) {
			return now
		}
		<-s.Changed()
	}
}

func (c call) succeed(level float32) {
	c.end <- func() (*recon.Result, error) { return &recon.Result{Image: flat(side, level)}, nil }
}

func flat(side int, level float32) *grid.Grid {
	g := grid.New(1, 1, side, side)
	for i := range g.Re {
		g.Re[i] = level
	}
	return g
}

func writePicture(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if _, err := imageio.Write(path, &imageio.File{Grid: flat(side, 0), Depth: 8}); err != nil {
		t.Fatal(err)
	}
	return path
}

func writeDamaged(t *testing.T, name string) string {
	t.Helper()
	path := writePicture(t, name)
	if err := os.Truncate(path, 40); err != nil {
		t.Fatal(err)
	}
	return path
}
