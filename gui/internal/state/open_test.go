package state

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func TestDropDuringARunAbandonsIt(t *testing.T) {
	f := newFixture(t, side)
	stale, run := f.source(), f.edit("2")
	f.Open(writePicture(t, t.TempDir(), "second.png", side))
	f.Proceed(f.await(func(now Snapshot) bool { return now.Held != nil }).Held)
	next := <-f.calls
	if run.ctx.Err() == nil {
		t.Error("the run on the first file goes on")
	}
	run.succeed(1)
	next.succeed(0.4)
	f.Edit(stale, run.Settings) // from controls that have yet to hear of the drop
	if now := f.settled(); now.Source.Name != "second.png" || len(now.Runs) != 1 || levelAt(now, 1, 0, 0) != 0.4 || !now.Finished() {
		t.Errorf("want second.png and nothing of the first file, got %s with %+v", now.Source.Name, now)
	}
}

func TestOpeningAsksOnlyBeforeLosingTheUsersOwnSettings(t *testing.T) {
	f, folder := newFixture(t, side), t.TempDir()
	open := func(name string) {
		f.Open(writePicture(t, folder, name, side))
		(<-f.calls).succeed(0.2)
		f.settled()
	}
	open("after an automatic result.png")

	f.edit("2").succeed(0.4)
	before := f.settled()
	f.Open(writePicture(t, folder, "held.png", side))
	if now := f.settled(); now.Held == nil || now.Held.Name != "held.png" || now.Current() != before.Current() || !slices.Equal(now.Files, before.Files) {
		t.Fatalf("want a question and nothing lost, got %+v", now)
	}

	f.export("Result")
	f.settled()
	open("after an export.png")
	if now := f.Snapshot(); now.Source.Name != "after an export.png" || now.Held != nil {
		t.Errorf("got %+v", now)
	}
}

func TestARegionIsSharedOnlyByPicturesOfOneSize(t *testing.T) {
	const region = "0,0,32,32"
	f, folder := newEmptyFixture(t), t.TempDir()
	paths := []string{writePicture(t, folder, "1.png", 2*side), writePicture(t, folder, "2.png", 2*side), writePicture(t, folder, "3.png", side)}
	f.Open(paths...)
	(<-f.calls).succeed(0.2)
	f.Edit(f.settled().Source, recon.Settings{Values: map[string]string{"region": region, "strength": "2"}})
	(<-f.calls).succeed(0.2)
	expect := func(shared bool) {
		t.Helper()
		run := <-f.calls
		if run.succeed(0.2); (run.Values["region"] == region) != shared || run.Values["strength"] != "2" {
			t.Errorf("a side of %d ran with %v", run.input.Rows, run.Values)
		}
	}

	plan, err := NewPlan(f.settled().Files[1:], document.Batch{Folder: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	f.ApplyToAll(f.source(), plan)
	expect(true)
	expect(false)
	for i, shared := range []bool{true, false} {
		f.settled()
		f.Select(paths[i+1])
		expect(shared)
	}
	f.settled()
}

func TestBadFileCostsNeitherResultNorRun(t *testing.T) {
	f := newFixture(t, side)
	before, run := f.Snapshot(), f.edit("2")
	for _, path := range []string{writeDamaged(t, t.TempDir(), "damaged.png"), filepath.Join(t.TempDir(), "missing.png"), t.TempDir()} {
		f.Open(path)
		now := f.await(func(now Snapshot) bool { return now.Problem != "" })
		if !strings.Contains(now.Problem, path) || now.Source != before.Source || now.Current() != before.Current() || run.ctx.Err() != nil {
			t.Errorf("%s changed the state, or is not named: %+v", path, now)
		}
	}
	run.succeed(1)
	if now := f.settled(); len(now.Runs) != 2 {
		t.Errorf("want the run's result, got %+v", now)
	}
}

func TestSlowFileLosesToCancel(t *testing.T) {
	f, read := newFixture(t, side), make(chan opened)
	f.load("slow.png", func(reader, Snapshot) (opened, error) { return <-read, nil })
	f.Cancel()
	read <- opened{}
	if now := f.settled(); now.Source.Name != "first.png" {
		t.Errorf("got %+v", now)
	}
}

func TestAFolderIsAListWhoseFilesShareTheSettings(t *testing.T) {
	f, folder := newEmptyFixture(t), t.TempDir()
	paths := []string{writeDamaged(t, folder, "1.png"), writePicture(t, folder, "2.png", side), writePicture(t, folder, "10.png", side)}
	f.Open(folder)
	(<-f.calls).succeed(0.2)
	if now := f.settled(); !slices.Equal(Paths(now.Files), paths) || now.Files[0].Problem == "" || now.Source.Name != "2.png" {
		t.Errorf("want all three with the second open, got %+v", now)
	}
	f.edit("2").succeed(0.4)
	f.Select(paths[2])
	run := <-f.calls
	run.succeed(0.4)
	if now := f.settled(); run.Values["strength"] != "2" || now.Source.Name != "10.png" || len(now.Files) != 3 {
		t.Errorf("it ran with %v: %+v", run.Values, now)
	}
}

func TestAnAmbiguousFileIsAskedAboutOnceForItsList(t *testing.T) {
	f, folder := newEmptyFixture(t), t.TempDir()
	for _, name := range []string{"a.npz", "b.npz"} {
		arrays := map[string]*grid.Grid{"bright": flat(side, side, 0.8), "dim": flat(side, side, 0.4)}
		writeArrays(t, filepath.Join(folder, name), arrays)
	}
	f.Open(folder)
	q := f.settled().Question
	if q == nil {
		t.Fatalf("nothing was asked: %+v", f.Snapshot())
	}
	f.Answer(q, q.Answers[slices.IndexFunc(q.Answers, func(a imageio.Answer) bool { return a.Options.Var == "dim" })])
	for _, name := range []string{"a.npz", "b.npz"} {
		(<-f.calls).succeed(1)
		now := f.settled()
		if now.Source.Name != name || levelAt(now, 0, 0, 0) != 0.4 || now.Question != nil {
			t.Fatalf("want the dim array of %s, got %+v", name, now)
		}
		if name == "a.npz" {
			f.Select(now.Files[1].Path)
		}
	}
}

func TestEverySampleImprovesAndShowsAndExportsAllThatItOffers(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the engine")
	}
	for _, simulator := range recon.Simulators() {
		t.Run(simulator.Name, func(t *testing.T) {
			f := &fixture{State: New(recon.Run), t: t}
			f.OpenSample(simulator)
			now := f.settled()
			if !now.Finished() || now.Source.Simulator.Name != simulator.Name {
				t.Fatalf("the state is %+v", now)
			}
			if before, after := psnr(t, now.Shown()[0].Score), psnr(t, now.Shown()[1].Score); after < before+1 {
				t.Errorf("the result has %g dB, and the input %g", after, before)
			}
			for _, output := range now.Source.Task.Outputs {
				f.Show(now.Source, 0, outputKey(output.Name))
				if v := f.settled().Shown()[0]; v.Title != output.Title || len(v.Stack) == 0 {
					t.Errorf("there is no view of %s", output.Title)
				}
			}
			for _, e := range now.Source.Exports() {
				if path := f.export(e.Title); f.settled().Problem != "" || !document.Written(path) {
					t.Errorf("%s was not written: %s", e.Title, f.Snapshot().Problem)
				}
			}
		})
	}
}

func TestTheScoreOfAScanDoesNotDependOnItsUnits(t *testing.T) {
	var scores []float64
	for _, unit := range []float32{1e3, 1e-7} {
		f, folder := newEmptyFixture(t), t.TempDir()
		k := grid.NewComplex(1, 1, side, side) // of a flat image
		k.Re[side*side/2+side/2] = side * unit
		path := write(t, filepath.Join(folder, "scan.cfl"), &imageio.File{Grid: k})
		f.Open(path)
		(<-f.calls).succeed(0.9 * unit)
		f.LoadReference(f.settled().Source, path)
		scores = append(scores, psnr(t, f.settled().Shown()[1].Score))
	}
	if !slices.Equal(scores, []float64{20, 20}) {
		t.Errorf("an error of a tenth scores %v dB", scores)
	}
}

func TestAFullScanIsUndersampledAndJudgedAgainstItself(t *testing.T) {
	pattern := func(fraction string) recon.Settings {
		return recon.Settings{Task: "mri", Values: map[string]string{"fraction": fraction}}
	}
	scene := flat(64, 64, 0)
	for y := 16; y < 48; y++ {
		copy(scene.Re[y*64+20:], flat(1, 24, 1).Re)
	}
	full, err := recon.Simulate(scene, pattern("1"))
	if err != nil {
		t.Fatal(err)
	}
	f := newEmptyFixture(t)
	f.Open(write(t, filepath.Join(t.TempDir(), "scan.cfl"), &imageio.File{Grid: full.Input.Data}))
	(<-f.calls).succeed(3)
	if white := f.settled().Tone.White; white != 3 {
		t.Errorf("white is %g, which clips a result of 3", white)
	}
	var scores []float64
	for _, fraction := range []string{"0.2", "0.6"} { // the second must start from the file again
		f.Simulate(f.settled().Source, pattern(fraction))
		(<-f.calls).succeed(1)
		scores = append(scores, psnr(t, f.settled().Shown()[0].Score))
	}
	if scores[1] < scores[0]+2 || scores[1] > 100 {
		t.Errorf("a fifth and three fifths of the samples score %v dB", scores)
	}

	if notes := f.source().Notes; len(notes) > 0 {
		t.Errorf("a full scan has the notes %q", notes)
	}
	f.Open(write(t, filepath.Join(t.TempDir(), "part.cfl"), &imageio.File{Grid: f.source().Input.Data}))
	f.Proceed(f.settled().Held)
	(<-f.calls).succeed(1)
	f.Simulate(f.settled().Source, pattern("0.5"))
	(<-f.calls).succeed(1)
	if notes := f.settled().Source.Notes; len(notes) != 1 || !strings.Contains(notes[0], "only 60% of k-space") {
		t.Errorf("a scan with gaps has the notes %q", notes)
	}
}
