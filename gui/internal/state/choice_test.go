package state

import (
	"errors"
	"image"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func TestThePaneSaysWhatItHolds(t *testing.T) {
	f := newEmptyFixture(t)
	expect := func(title, status string) {
		t.Helper()
		if v := f.Snapshot().Shown()[1]; v.Title != title || v.Status != status {
			t.Errorf("the pane says %q and %q, want %q and %q", v.Title, v.Status, title, status)
		}
	}
	f.Open(writePicture(t, t.TempDir(), "first.png", largeSide))
	run := <-f.calls
	run.progress(recon.Progress{Stage: "finding the blur"})
	expect("No result", "Finding the blur")
	f.Cancel()
	run.succeed(1)
	expect("No result", Cancelled)

	run = f.edit("2")
	run.progress(recon.Progress{Patch: whitePatch(0, 0)})
	expect("Result", InProgress)
	run.succeed(0)
	f.settled()
	expect("No change", Unchanged)

	f.edit("3").succeed(0.4)
	f.settled()
	expect("Result", Final)
	f.look(image.Rect(0, 0, 50, 50))
	run = f.edit("4")
	expect("Result", OutOfDate+" · Starting")
	run.fail(errors.New("diverged"))
	f.settled()
	expect("Result", OutOfDate+" · "+Failed)
	f.edit("5").succeed(0.6)
	f.settled()
	expect("Result", Preview)
}

func TestAnotherTaskKeepsTheRuns(t *testing.T) {
	f := newFixture(t, side)
	f.edit("2").succeed(0.4)
	before := f.settled()
	f.SetTask(before.Source, before.Source.Tasks[1].Name)
	(<-f.calls).succeed(0.6)
	if now := f.settled(); len(now.Runs) != 3 || now.Held != nil || !strings.HasPrefix(now.Current().Caption, now.Source.Task.Title) {
		t.Fatalf("the state is %+v", now)
	}
	f.Restore(f.source(), before.Current().Choice())
	if now := f.settled(); now.Source != before.Source || levelAt(now, 1, 0, 0) != 0.4 || !now.Finished() {
		t.Errorf("want run 2 as it was, got %+v", now)
	}
}

func TestUndoTakesADragAsOneStepAndNeedsNoEngine(t *testing.T) {
	f := newFixture(t, side)
	f.pause = time.Hour
	f.edit("2").succeed(0.3)
	f.edit("3").succeed(0.4)
	f.settled()
	f.Edit(f.source(), recon.Settings{Values: map[string]string{"strength": "3", "amount": "0.5"}})
	(<-f.calls).succeed(0.6)
	for i, step := range []struct {
		do               func()
		level            float32
		canUndo, canRedo bool
	}{{f.Undo, 0.4, true, true}, {f.Undo, 0.2, false, true}, {f.Undo, 0.2, false, true}, {f.Redo, 0.4, true, true}, {f.Redo, 0.6, true, false}} {
		f.settled()
		step.do()
		if now := f.settled(); levelAt(now, 1, 0, 0) != step.level || now.CanUndo != step.canUndo || now.CanRedo != step.canRedo || !now.Finished() {
			t.Errorf("step %d: got %g, with undo %v and redo %v", i, levelAt(now, 1, 0, 0), now.CanUndo, now.CanRedo)
		}
	}
	f.Undo()
	if f.setStrength("1"); f.settled().CanRedo {
		t.Error("a new step left the old future")
	}
}

func TestUndersamplingFollowsTheLastOfManyEditsAndCanBeUndone(t *testing.T) {
	k := grid.NewComplex(1, 1, 64, 64)
	k.Re = flat(64, 64, 1e-3).Re
	k.Re[64*32+32] = 64
	f := &fixture{State: New(echo), t: t}
	f.pause = time.Hour
	f.Open(write(t, filepath.Join(t.TempDir(), "scan.cfl"), &imageio.File{Grid: k}))
	opened := f.settled()
	undersample := func(fraction float64) {
		f.Simulate(opened.Source, recon.Settings{Task: "mri", Values: map[string]string{"fraction": strconv.FormatFloat(fraction, 'g', 2, 64)}})
	}
	undersample(0.2)
	f.settled()
	for _, fraction := range []float64{0.3, 0.4, 0.5, 0.6} {
		undersample(fraction)
	}
	now := f.settled()
	if share := sampledShare(now.Source.Input.Data); share < 0.57 || share > 0.63 || !now.Finished() || now.Revision != opened.Revision || now.Reference == nil {
		t.Errorf("%g of k-space is left, and the state is %+v", share, now)
	}
	f.Undo()
	f.Undo()
	if now = f.settled(); now.Source != opened.Source || now.Reference != nil || !now.Finished() {
		t.Errorf("want the file again, got %+v", now)
	}
	if undersample(7); !strings.Contains(f.settled().Problem, "Fraction: ") || !f.Snapshot().Finished() {
		t.Errorf("a fraction of 7 gave %+v", f.Snapshot())
	}
}

func TestClosingAsksOnlyWhenSomethingWouldBeLost(t *testing.T) {
	f := newEmptyFixture(t)
	expect := func(what string, unsaved bool) {
		t.Helper()
		if f.settled().Unsaved() != unsaved {
			t.Errorf("%s: unsaved is %v", what, !unsaved)
		}
	}
	f.OpenSample(recon.Simulators()[0])
	(<-f.calls).succeed(0.2)
	expect("a sample", false)
	f.Open(writePicture(t, t.TempDir(), "sharp.png", side))
	(<-f.calls).succeed(0)
	expect("a picture that was left as it is", false)
	f.edit("2").fail(errors.New("diverged"))
	expect("settings without a result", true)
	f.edit("3").succeed(0.4)
	expect("a result", true)
	f.export("Result")
	expect("an exported result", false)
}

func TestALongRunIsNotDroppedWithoutAQuestion(t *testing.T) {
	f := newFixture(t, side)
	f.Snapshot().Current().Elapsed = longRun
	if f.Open(writePicture(t, t.TempDir(), "next.png", side)); f.settled().Held == nil {
		t.Error("nothing was asked")
	}
}

func TestNoMessageNamesAFlag(t *testing.T) {
	f, folder := newEmptyFixture(t), t.TempDir()
	unclear := filepath.Join(folder, "unclear.npz")
	writeArrays(t, unclear, map[string]*grid.Grid{"bright": flat(side, side, 0.8), "dim": flat(side, side, 0.4)})
	f.Open(write(t, filepath.Join(folder, "film.npy"), &imageio.File{Grid: grid.New(2, 3, side, side)}), unclear)
	run := <-f.calls
	run.end <- func() (*recon.Result, error) { return &recon.Result{Image: grid.New(2, 3, side, side)}, nil }
	now := f.settled()

	f.Export(now.Source, now.Source.Exports()[0], Options{Path: filepath.Join(folder, "a.png")})
	messages := []string{f.settled().Problem}
	f.LoadReference(now.Source, unclear)
	messages = append(messages, f.settled().Problem)
	plan, err := NewPlan(now.Files[1:], document.Batch{Folder: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	f.ApplyToAll(now.Source, plan)
	for i, text := range append(messages, f.settled().Summary.Failures[0]) {
		if strings.Contains(text, "--") || !strings.Contains(text, []string{"save as .tif", "several ways", "several ways"}[i]) {
			t.Errorf("the message is %q", text)
		}
	}
}

func TestFiftyRunsStayWithinTheBoundOnMemory(t *testing.T) {
	f := &fixture{State: New(echo), t: t}
	f.settle, f.pause, f.memory = 0, 0, 10<<20
	f.Open(writePicture(t, t.TempDir(), "large.png", largeSide)) // a run takes 1.9 MB
	heap := func() int {
		f.settled()
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before := heap()
	for i := range 50 {
		f.setStrength(strconv.Itoa(2 + i))
		f.settled()
	}
	if grown := heap() - before; grown > f.memory || f.Snapshot().Current().Number != 51 {
		t.Errorf("the heap has grown by %d bytes, up to %s", grown, f.Snapshot().Current().Title())
	}
}
