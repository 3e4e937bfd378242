package state

import (
	"errors"
	"image"
	"strings"
	"testing"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

func draw(p *picture.Picture) *image.RGBA {
	screen := image.NewRGBA(image.Rectangle{Max: p.Size()})
	p.Draw(screen, 0, picture.Viewport{Image: p.Size(), Screen: p.Size()})
	return screen
}

func whitePatch(row, col int) func() recon.Patch {
	return func() recon.Patch { return recon.Patch{Image: flat(4, 1), Row: row, Col: col} }
}

func TestProgressAndPatchesAreShownUntilTheResult(t *testing.T) {
	f := newFixture(t)
	run := f.start()
	run.progress(recon.Progress{Fraction: 0.25, Patch: whitePatch(8, 20)})
	run.progress(recon.Progress{Fraction: 0.5, Stage: "tile 2 of 4"})

	now := f.Snapshot()
	if now.Progress.Fraction != 0.5 || now.Progress.Stage != "tile 2 of 4" {
		t.Errorf("progress is %+v, want the newest", now.Progress)
	}
	if draft := draw(now.Progress.Draft); draft.RGBAAt(20, 8).R != 255 || draft.RGBAAt(8, 20).R != 0 {
		t.Error("the draft should be the input with the patch at row 8, column 20")
	}
	if draw(now.Source.Picture).RGBAAt(20, 8).R != 0 {
		t.Error("the patch was painted on the input")
	}

	run.succeed(0.2)
	if now = f.settled(); now.Progress != nil || draw(now.Result.Picture).RGBAAt(20, 8).R != 51 {
		t.Errorf("the result should replace the draft: %+v", now)
	}
}

func TestDraftIsDrawnWhileItIsPainted(t *testing.T) {
	f := newFixture(t)
	run := f.start()
	go func() {
		for i := range side {
			run.progress(recon.Progress{Patch: whitePatch(i, i)})
		}
	}()
	f.await(func(now Snapshot) bool {
		return now.Progress.Draft != nil && draw(now.Progress.Draft).RGBAAt(side-1, side-1).R == 255
	})
	run.succeed(1)
	if now := f.settled(); now.Result == nil {
		t.Error("no result: ", now.Problem)
	}
}

func TestCancelAnswersBeforeTheEngineDoes(t *testing.T) {
	f := newFixture(t)
	earlier := f.finished(0.2)
	run := f.start()
	f.Cancel()
	if now := f.Snapshot(); now.Progress != nil || run.request.Err() == nil {
		t.Errorf("after Cancel the progress is %v and the engine's context says %v", now.Progress, run.request.Err())
	}

	run.progress(recon.Progress{Fraction: 0.9, Patch: whitePatch(0, 0)})
	run.succeed(1)
	if now := f.settled(); now.Result != earlier || now.Progress != nil || now.Problem != "" {
		t.Errorf("a cancelled run changed the state: %+v", now)
	}
}

func TestNewRunReplacesTheLast(t *testing.T) {
	f := newFixture(t)
	first, second := f.start(), f.start()
	if first.request.Err() == nil || second.request.Err() != nil {
		t.Error("only the first run should be cancelled")
	}
	second.succeed(0.2)
	f.await(func(now Snapshot) bool { return now.Result != nil })
	first.succeed(1)
	if got := f.settled().Result.Image.Re[0]; got != 0.2 {
		t.Errorf("the result has level %g, want the second run's", got)
	}
}

func TestFailedRunKeepsTheResult(t *testing.T) {
	for cause, fail := range map[string]func() (*recon.Result, error){
		"diverged": func() (*recon.Result, error) { return nil, errors.New("diverged") },
		"a bug":    func() (*recon.Result, error) { panic("a bug") },
	} {
		f := newFixture(t)
		earlier := f.finished(0.2)
		f.start().end <- fail
		now := f.settled()
		if now.Result != earlier || now.Progress != nil {
			t.Errorf("%s: the state is %+v", cause, now)
		}
		if !strings.Contains(now.Problem, "first.png") || !strings.Contains(now.Problem, cause) {
			t.Errorf("%q should name the file and %q", now.Problem, cause)
		}
		if f.finished(1); f.Snapshot().Problem != "" {
			t.Errorf("%s: the problem outlived the next run", cause)
		}
	}
}

func TestCloseCancelsARunWithoutWaitingForIt(t *testing.T) {
	f := newFixture(t)
	run := f.start()
	f.Close()
	if run.request.Err() == nil {
		t.Error("the engine was not told to stop")
	}
	run.succeed(1)
	if f.settled().Result != nil {
		t.Error("a result arrived after Close")
	}
}
