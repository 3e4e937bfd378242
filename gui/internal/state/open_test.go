package state

import (
	"path/filepath"
	"strings"
	"testing"

	"resolvent/recon"
)

func TestDropDuringARunAbandonsIt(t *testing.T) {
	f := newFixture(t)
	f.finished(0.2)
	run := f.start()
	f.Open(writePicture(t, "second.png"), writePicture(t, "third.png"))
	f.await(func(now Snapshot) bool { return now.Opening == "" })
	if run.request.Err() == nil {
		t.Error("the run on the first file goes on")
	}
	run.succeed(1)
	now := f.settled()
	if now.Source.Name != "second.png" || now.Result != nil || now.Progress != nil {
		t.Errorf("want second.png and nothing of the first file, got %s with %+v", now.Source.Name, now)
	}
	if !strings.Contains(now.Status, "first of 2") {
		t.Errorf("%q does not say that a file was left out", now.Status)
	}
}

func TestBadFileCostsNeitherResultNorRun(t *testing.T) {
	f := newFixture(t)
	earlier := f.finished(0.2)
	run := f.start()
	for _, path := range []string{writeDamaged(t, "damaged.png"), filepath.Join(t.TempDir(), "missing.png"), t.TempDir()} {
		f.Open(path)
		now := f.await(func(now Snapshot) bool { return now.Opening == "" })
		if !strings.Contains(now.Problem, path) {
			t.Errorf("%q does not name %s", now.Problem, path)
		}
		if now.Source != earlier.Source || now.Result != earlier || run.request.Err() != nil {
			t.Errorf("%s changed the state: %+v", path, now)
		}
	}
	run.succeed(1)
	f.Dismiss()
	if now := f.settled(); now.Result == earlier || now.Problem != "" {
		t.Errorf("want the run's result and no problem, got %+v", now)
	}
}

func TestSlowFileLosesToCancelAndToALaterFile(t *testing.T) {
	for want, interrupt := range map[string]func(*fixture){
		"first.png":  (*fixture).Cancel,
		"second.png": func(f *fixture) { f.Open(writePicture(t, "second.png")) },
	} {
		f, read := newFixture(t), make(chan *Source)
		f.load("slow.png", "", func() (*Source, error) { return <-read, nil })
		interrupt(f)
		before := f.await(func(now Snapshot) bool { return now.Opening == "" })
		read <- &Source{}
		if now := f.settled(); now != before || now.Source.Name != want {
			t.Errorf("want %s to stay, got %+v", want, now)
		}
	}
}

func TestRunOnAFileThatWasReplacedDoesNothing(t *testing.T) {
	f := newFixture(t)
	stale := f.Snapshot().Source
	f.Open(writePicture(t, "second.png"))
	before := f.settled()
	if f.Run(stale, recon.Settings{}); f.Snapshot() != before {
		t.Errorf("the state became %+v", f.Snapshot())
	}
}

func TestEverySampleOpensWithSettingsThatRun(t *testing.T) {
	if len(recon.Simulators()) == 0 {
		t.Fatal("there are no samples")
	}
	for _, simulator := range recon.Simulators() {
		s := New(recon.Run)
		s.OpenSample(simulator)
		now := s.settled()
		if now.Source == nil {
			t.Fatal(now.Problem)
		}
		if err := recon.Check(*now.Source.Preset); err != nil || now.Source.Task != now.Source.Preset.Task {
			t.Errorf("%s opens as %s with %+v: %v", simulator.Name, now.Source.Task, now.Source.Preset, err)
		}
	}
}
