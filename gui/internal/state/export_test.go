package state

import (
	"errors"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func TestExportMarksTheResultAndCloseWaitsForTheFile(t *testing.T) {
	f := newFixture(t, side)
	if !f.Snapshot().Unsaved() {
		t.Error("the result is in no file yet")
	}
	path := f.export("Result")
	f.Close()
	if file := expectFile(t, path, side, 0.2); file.Depth != 16 || f.settled().Unsaved() {
		t.Errorf("the file has %d bits, and the state is %+v", file.Depth, f.Snapshot())
	}
}

func TestTheDepthCanBeChosen(t *testing.T) {
	f, path := newFixture(t, side), filepath.Join(t.TempDir(), "a.tif")
	f.Export(f.source(), f.source().Exports()[0], Options{Path: path, ExportOptions: document.ExportOptions{Depth: 8, Bare: true}})
	f.settled()
	if depth := expectFile(t, path, side, 0.2).Depth; depth != 8 {
		t.Errorf("the file has %d bits", depth)
	}
}

func TestExportOfAPreviewRunsTheWholeWhateverIsEditedMeanwhile(t *testing.T) {
	f := newFixture(t, largeSide)
	f.look(image.Rect(0, 0, 50, 50))
	f.edit("2").succeed(0.4)
	f.settled()
	psf := f.export("PSF")
	f.settled()
	expectFile(t, psf, 3, 0.4) // which needs no more than the preview

	path := f.export("Result")
	whole := <-f.calls
	f.edit("3").succeed(1)
	whole.succeed(0.4)
	now := f.settled()
	if expectFile(t, path, largeSide, 0.4); !now.Unsaved() {
		t.Error("the newer result counts as exported")
	}
}

func TestAnExportThatAwaitsTheFirstRunCountsAsUnsaved(t *testing.T) {
	f := newEmptyFixture(t)
	f.Open(writePicture(t, t.TempDir(), "first.png", side))
	run := <-f.calls
	idle := f.Snapshot().Unsaved()
	f.export("Result")
	waiting := f.Snapshot().Unsaved()
	if run.succeed(0.2); idle || !waiting || f.settled().Unsaved() {
		t.Errorf("unsaved was %v, %v and %v", idle, waiting, f.Snapshot().Unsaved())
	}
}

func TestAnOutputThatTheRunLacksIsAskedFor(t *testing.T) {
	f := newFixture(t, side)
	delete(f.Snapshot().Current().Grids, "psf")
	path := f.export("PSF")
	run := <-f.calls
	run.succeed(0.4)
	f.settled()
	if expectFile(t, path, 3, 0.4); !slices.Equal(run.Wanted, []string{"psf"}) {
		t.Errorf("the engine was asked for %v", run.Wanted)
	}
}

func TestAViewOfAnOutputThatTheRunLacksFillsIn(t *testing.T) {
	f := newFixture(t, side)
	current := f.Snapshot().Current()
	current.Grids, current.extras = nil, nil
	f.Show(f.source(), 0, outputKey("psf"))
	(<-f.calls).succeed(0.4)
	if now := f.settled(); len(now.Runs) != 1 || levelAt(now, 0, 0, 0) != 0.4 {
		t.Errorf("the state is %+v", now)
	}
	run := f.edit("2")
	if run.succeed(1); !slices.Equal(run.Wanted, []string{"psf"}) {
		t.Errorf("the next run was asked for %v", run.Wanted)
	}
	f.settled()
}

func TestFailedExportKeepsTheResultAndTheInput(t *testing.T) {
	f := newFixture(t, side)
	source := f.source()
	for _, path := range []string{source.Path, filepath.Join(t.TempDir(), "missing", "a.png")} {
		for _, e := range source.Exports() {
			f.Export(source, e, Options{Path: path})
			if now := f.settled(); !now.Unsaved() || now.Exporting || !strings.Contains(now.Problem, path) {
				t.Errorf("after exporting the %s to %s the state is %+v", e.Title, path, now)
			}
		}
	}
	expectFile(t, source.Path, side, 0)
}

func TestARecipeBringsItsSettingsBackWhenDropped(t *testing.T) {
	f := newFixture(t, side)
	f.edit("2").succeed(0.4)
	f.settled()
	path := f.export("Recipe")
	f.setStrength("1")
	before := f.settled()
	f.Open(path)
	if now := f.settled(); now.Settings.Values["strength"] != "2" || now.Revision == before.Revision || levelAt(now, 1, 0, 0) != 0.4 {
		t.Errorf("the state is %+v", now)
	}
}

func TestSaveReplacesTheEditedFileAndNoOtherOpens(t *testing.T) {
	f, path := newEmptyFixture(t), writePicture(t, t.TempDir(), "handed over.tif", side)
	if err := f.OpenToEdit(path); err != nil {
		t.Fatal(err)
	}
	run := <-f.calls
	f.Open(writePicture(t, t.TempDir(), "other.png", side))
	f.await(func(now Snapshot) bool { return strings.Contains(now.Problem, "is editing") })

	f.Save(f.source())
	run.fail(errors.New("diverged"))
	if expectFile(t, path, side, 0); f.settled().Saved {
		t.Error("a failed run counts as saved")
	}
	f.Save(f.source())
	(<-f.calls).succeed(0.4)
	saved := f.settled().Saved
	if file := expectFile(t, path, side, 0.4); !saved || file.Format != "tiff" || file.Depth != 16 {
		t.Errorf("saved is %v, as %s of %d bits", saved, file.Format, file.Depth)
	}
}

// newBatch opens a list of three files, of which the second is damaged, and plans its results.
func newBatch(t *testing.T) (*fixture, Plan) {
	t.Helper()
	f, folder := newEmptyFixture(t), t.TempDir()
	f.Open(writePicture(t, folder, "a.png", side), writeDamaged(t, folder, "b.png"), writePicture(t, folder, "c.png", side))
	(<-f.calls).succeed(0.2)
	plan, err := NewPlan(f.settled().Files, document.Batch{Folder: filepath.Join(folder, "new")})
	if err != nil {
		t.Fatal(err)
	}
	return f, plan
}

func TestABatchGoesOnPastABadFileAndSkipsWhatIsThere(t *testing.T) {
	f, plan := newBatch(t)
	f.ApplyToAll(f.source(), plan)
	(<-f.calls).succeed(0.2)
	(<-f.calls).succeed(0.4)
	now := f.settled()
	expectFile(t, plan.Outputs[2], side, 0.4)
	if s := now.Summary; s.Done != 2 || len(s.Failures) != 1 || !strings.Contains(s.Failures[0], "b.png") || !now.Files[2].Done || now.Unsaved() {
		t.Errorf("the summary is %+v, and the state %+v", s, now)
	}
	f.ApplyToAll(f.source(), plan)
	if s := f.settled().Summary; s.Skipped != 2 || s.Done != 0 {
		t.Errorf("the second summary is %+v", s)
	}
}

func TestABatchNamesTheTaskThatAFileDoesNotSuit(t *testing.T) {
	f, folder := newEmptyFixture(t), t.TempDir()
	k := grid.NewComplex(1, 1, side, side)
	k.Re[side*side/2+side/2] = 1
	f.Open(write(t, filepath.Join(folder, "scan.cfl"), &imageio.File{Grid: k}), writePicture(t, folder, "photograph.png", side))
	(<-f.calls).succeed(1)
	plan, err := NewPlan(f.settled().Files[1:], document.Batch{Folder: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	f.ApplyToAll(f.source(), plan)
	if s := f.settled().Summary; len(s.Failures) != 1 || !strings.Contains(s.Failures[0], "photograph.png: these settings are for MRI") {
		t.Errorf("the summary is %+v", s)
	}
}

func TestABatchWritesNothingAfterClose(t *testing.T) {
	f, plan := newBatch(t)
	f.ApplyToAll(f.source(), plan)
	run := <-f.calls
	f.Close()
	run.succeed(0.2)
	f.settled()
	if written, err := os.ReadDir(filepath.Dir(plan.Outputs[0])); len(written) > 0 || err != nil {
		t.Errorf("the folder holds %v: %v", written, err)
	}
}

func TestABatchKeepsTheMaskForItsOwnPictureAlone(t *testing.T) {
	f, plan := newBatch(t)
	mask := flat(4, 4, 1)
	f.Edit(f.source(), recon.Settings{Grids: map[string]*grid.Grid{"mask": mask}})
	(<-f.calls).succeed(0.2)
	f.settled()
	f.ApplyToAll(f.source(), plan)
	for i, want := range []*grid.Grid{mask, nil} {
		run := <-f.calls
		if run.succeed(0.2); run.Grids["mask"] != want {
			t.Errorf("run %d has the mask %v, want %v", i, run.Grids["mask"], want)
		}
	}
	f.settled()
}
