package state

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"testing"

	"resolvent/gui/internal/picture"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// The sides of a picture that is always run whole, and of one that is previewed.
const side, largeSide = 32, 600

// fixture is a State whose engine is played by the test.
type fixture struct {
	*State
	t     *testing.T
	calls chan call
}

// call is one run of that engine. It lasts until the test ends it, cancelled or not.
type call struct {
	recon.Settings
	input    *grid.Grid
	ctx      context.Context
	progress func(recon.Progress)
	end      chan func() (*recon.Result, error)
}

func newEmptyFixture(t *testing.T) *fixture {
	f := &fixture{t: t, calls: make(chan call)}
	f.State = New(func(ctx context.Context, in recon.Input, s recon.Settings, progress func(recon.Progress)) (*recon.Result, error) {
		c := call{s, in.Data, ctx, progress, make(chan func() (*recon.Result, error))}
		f.calls <- c
		return (<-c.end)()
	})
	f.settle, f.pause = 0, 0
	return f
}

// newFixture opens a black picture, whose first run gives the level 0.2.
func newFixture(t *testing.T, side int) *fixture {
	f := newEmptyFixture(t)
	f.Open(writePicture(t, t.TempDir(), "first.png", side))
	(<-f.calls).succeed(0.2)
	f.settled()
	return f
}

func (f *fixture) source() *Source { return f.Snapshot().Source }

func (f *fixture) setStrength(strength string) {
	f.Edit(f.source(), recon.Settings{Values: map[string]string{"strength": strength}})
}

// edit returns the run that a new strength starts.
func (f *fixture) edit(strength string) call {
	f.setStrength(strength)
	return <-f.calls
}

func (f *fixture) look(r image.Rectangle) {
	f.SetVisibleArea(f.source(), picture.Area{Rectangle: r, Frames: 1})
}

// export returns the path in a new folder that the export of that title goes to.
func (f *fixture) export(title string) string {
	for _, e := range f.source().Exports() {
		if e.Title == title {
			path, look := filepath.Join(f.t.TempDir(), e.Name), picture.Look{Tone: f.Snapshot().Tone}
			f.Export(f.source(), e, Options{Path: path, Display: Display{Look: look, Full: look, Gain: 4}})
			return path
		}
	}
	panic("no export is called " + title)
}

// settled waits until all work has ended, abandoned or not.
func (s *State) settled() Snapshot {
	s.workers.Wait()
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

// succeed returns one level, in just the area that was asked for.
func (c call) succeed(level float32) {
	c.end <- func() (*recon.Result, error) { return c.result(level), nil }
}

func (c call) result(level float32) *recon.Result {
	area := image.Rect(0, 0, c.input.Cols, c.input.Rows)
	if c.Focus.Only {
		area = c.Focus.Area
	}
	return &recon.Result{
		Image: flat(area.Dy(), area.Dx(), level), Row: area.Min.Y, Col: area.Min.X,
		Grids: map[string]*grid.Grid{"psf": flat(3, 3, level)}, Trace: []recon.TracePoint{{Iteration: 1, Objective: 7}},
	}
}

func (c call) fail(err error) { c.end <- func() (*recon.Result, error) { return nil, err } }

// levelAt returns what a pane shows at a pixel.
func levelAt(now Snapshot, pane, x, y int) float32 {
	return now.Shown()[pane].Stack.At(0, image.Pt(x, y))[0]
}

func flat(rows, cols int, level float32) *grid.Grid {
	g := grid.New(1, 1, rows, cols)
	for i := range g.Re {
		g.Re[i] = level
	}
	return g
}

func write(t *testing.T, path string, file *imageio.File) string {
	t.Helper()
	if _, err := imageio.Write(path, file); err != nil {
		t.Fatal(err)
	}
	return path
}

func writePicture(t *testing.T, folder, name string, side int) string {
	t.Helper()
	return write(t, filepath.Join(folder, name), &imageio.File{Grid: flat(side, side, 0), Depth: 16})
}

func writeDamaged(t *testing.T, folder, name string) string {
	t.Helper()
	path := writePicture(t, folder, name, side)
	if err := os.Truncate(path, 40); err != nil {
		t.Fatal(err)
	}
	return path
}

// expectFile checks that a file is square, with a level.
func expectFile(t *testing.T, path string, side int, level float32) *imageio.File {
	t.Helper()
	file, err := imageio.Read(path, imageio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if g := file.Grid; g.Rows != side || g.Cols != side || max(g.Re[0]-level, level-g.Re[0]) > 0.005 {
		t.Errorf("%s is %d × %d at %g, want a side of %d at %g", path, g.Cols, g.Rows, g.Re[0], side, level)
	}
	return file
}

// writeArrays writes an .npz in which no array is marked out as the picture.
func writeArrays(t *testing.T, path string, arrays map[string]*grid.Grid) {
	t.Helper()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for name, g := range arrays {
		data, err := os.ReadFile(write(t, filepath.Join(t.TempDir(), "array.npy"), &imageio.File{Grid: g}))
		if err != nil {
			t.Fatal(err)
		}
		member, _ := w.Create(name + ".npy") // in memory
		_, _ = member.Write(data)
	}
	if err := errors.Join(w.Close(), os.WriteFile(path, archive.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
}

func psnr(t *testing.T, score string) (dB float64) {
	t.Helper()
	if _, err := fmt.Sscanf(score, "PSNR %f dB", &dB); err != nil {
		t.Fatalf("the score is %q: %v", score, err)
	}
	return dB
}
