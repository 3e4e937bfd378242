package state

import (
	"errors"
	"image"
	"strings"
	"testing"
	"time"

	"resolvent/recon"
)

func whitePatch(row, col int) func() recon.Patch {
	return func() recon.Patch { return recon.Patch{Image: flat(4, 4, 1), Row: row, Col: col} }
}

func TestProgressPatchesAndTraceAreShownUntilTheResult(t *testing.T) {
	f := newFixture(t, side)
	run := f.edit("2")
	run.progress(recon.Progress{Fraction: 0.25, Patch: whitePatch(8, 20)})
	run.progress(recon.Progress{Fraction: 0.5, Stage: "tile 2 of 4", Trace: []recon.TracePoint{{Objective: 9}}})

	now := f.Snapshot()
	if now.Progress.Fraction != 0.5 || !strings.HasPrefix(now.Progress.String(), "Tile 2 of 4") || now.Trace()[0].Objective != 9 {
		t.Errorf("the progress is %+v with the trace %v, want the newest", now.Progress, now.Trace())
	}
	if levelAt(now, 1, 20, 8) != 1 || levelAt(now, 1, 8, 20) != 0.2 || levelAt(now, 0, 20, 8) != 0 {
		t.Error("the right pane alone should have the patch at row 8, column 20, over the last result")
	}
	run.succeed(0.4)
	if now = f.settled(); now.Progress != nil || levelAt(now, 1, 20, 8) != 0.4 || now.Trace()[0].Objective != 7 {
		t.Errorf("the result should replace the draft: %+v", now)
	}
}

func TestTimeLeftGoesByTheRecentPace(t *testing.T) {
	var p pace
	for _, step := range []struct {
		seconds, fraction float64
		want              string
	}{{0.5, 0.125, "Tile…"}, {2, 0.25, "Tile · 6 s left"}, {4, 0.5, "Tile · 4 s left"}, {64, 0.625, "Tile · 3 min left"}} {
		left := p.left(time.Duration(step.seconds*float64(time.Second)), step.fraction)
		if got := (&Progress{Stage: "tile", Left: left}).String(); got != step.want {
			t.Errorf("got %q, want %q", got, step.want)
		}
	}
}

func TestFollowShowsProgressThatNothingFollowsAndThenTheEnd(t *testing.T) {
	f, stop, shown := newFixture(t, side), make(chan struct{}), make(chan Snapshot, 100)
	defer close(stop)
	go f.Follow(stop, func() { shown <- f.Snapshot() })
	<-shown
	run := f.edit("2")
	run.progress(recon.Progress{Fraction: 0.5})
	expect := func(what string, condition func(Snapshot) bool) {
		for {
			select {
			case now := <-shown:
				if condition(now) {
					return
				}
			case <-time.After(time.Minute):
				t.Fatal(what, "was never shown")
			}
		}
	}
	expect("the progress", func(now Snapshot) bool { return now.Progress != nil && now.Progress.Fraction == 0.5 })
	run.succeed(0.4)
	expect("the result", Snapshot.Finished)
}

func TestAfterCancelPanningGivesPreviewsButNoWholeRun(t *testing.T) {
	f := newFixture(t, largeSide)
	whole := f.edit("2")
	f.Cancel()
	whole.succeed(1)
	f.look(image.Rect(0, 0, 50, 50))
	(<-f.calls).succeed(0.4)
	f.settled()
	if f.look(image.Rect(0, 0, largeSide, largeSide)); f.Snapshot().Progress != nil {
		t.Error("zooming out undid the cancelling")
	}
}

func TestCancelAnswersBeforeTheEngineDoesAndStartsNothing(t *testing.T) {
	f := newFixture(t, side)
	earlier, run := f.Snapshot().Current(), f.edit("2")
	f.Cancel()
	if now := f.Snapshot(); now.Progress != nil || run.ctx.Err() == nil {
		t.Errorf("after Cancel the progress is %v and the engine's context says %v", now.Progress, run.ctx.Err())
	}
	run.progress(recon.Progress{Fraction: 0.9, Patch: whitePatch(0, 0)})
	run.succeed(1)
	f.look(image.Rect(0, 0, 8, 8))
	if now := f.Snapshot(); now.Progress != nil {
		t.Fatal("panning undid the cancelling")
	}
	if now := f.settled(); now.Current() != earlier || now.Problem != "" || levelAt(now, 1, 0, 0) != 0.2 {
		t.Errorf("a cancelled run changed the state: %+v", now)
	}
}

func TestAnEditCancelsThePreviousRequest(t *testing.T) {
	f := newFixture(t, side)
	first, second := f.edit("2"), f.edit("3")
	if first.ctx.Err() == nil || second.ctx.Err() != nil {
		t.Error("only the first run should be cancelled")
	}
	second.succeed(0.4)
	f.await(Snapshot.Finished)
	first.succeed(1)
	if now := f.settled(); levelAt(now, 1, 0, 0) != 0.4 || len(now.Runs) != 2 {
		t.Errorf("want the second edit's result, got %+v", now)
	}
}

func TestAPreviewFollowsWhatIsVisibleAndRunReplacesIt(t *testing.T) {
	f, here, there := newFixture(t, largeSide), image.Rect(10, 20, 110, 120), image.Rect(300, 300, 400, 400)
	f.look(here)
	f.setStrength("2")
	for _, visible := range []image.Rectangle{here, there} {
		f.look(visible)
		preview := <-f.calls
		if !preview.Focus.Only || preview.Trace || preview.Focus.Area != visible {
			t.Errorf("looking at %v asked for %+v", visible, preview.Focus)
		}
		preview.succeed(0.4)
		if now := f.settled(); now.Finished() || levelAt(now, 1, visible.Min.X, visible.Min.Y) != 0.4 {
			t.Errorf("the preview of %v is not shown as one", visible)
		}
	}
	f.Run(f.source())
	whole := <-f.calls
	if whole.Focus.Only || !whole.Trace || whole.Focus.Area != there {
		t.Errorf("Run asked for %+v, want all with the visible part first", whole.Focus)
	}
	whole.succeed(0.4)
	if now := f.settled(); !now.Finished() || len(now.Runs) != 2 || now.Current().Title() != "Run 2" {
		t.Errorf("the run should take the preview's place: %+v", now.Runs)
	}
}

func TestSettingsThatCannotRunSayWhyUnderTheirLabel(t *testing.T) {
	f := newFixture(t, side)
	f.setStrength("much")
	f.Run(f.source())
	f.export("Result")
	if now := f.settled(); !strings.HasPrefix(now.Refusal, "Strength: ") || !strings.Contains(now.Problem, now.Refusal) || len(now.Runs) != 1 {
		t.Errorf("the state is %+v", now)
	}
}

func TestFailedRunKeepsTheResult(t *testing.T) {
	for cause, fail := range map[string]func() (*recon.Result, error){
		"diverged": func() (*recon.Result, error) { return nil, errors.New("diverged") },
		"a bug":    func() (*recon.Result, error) { panic("a bug") },
	} {
		f := newFixture(t, side)
		f.edit("2").end <- fail
		now := f.settled()
		if levelAt(now, 1, 0, 0) != 0.2 || !strings.Contains(now.Problem, "first.png") || !strings.Contains(now.Problem, cause) {
			t.Errorf("%s: the state is %+v", cause, now)
		}
		if f.setStrength("1"); f.Snapshot().Problem != "" {
			t.Errorf("%s: the problem outlived the settings that caused it", cause)
		}
	}
}

func TestCloseCancelsARunWithoutWaitingForIt(t *testing.T) {
	f := newFixture(t, side)
	run := f.edit("2")
	f.export("Result")
	f.Close()
	if run.ctx.Err() == nil {
		t.Error("the engine was not told to stop")
	}
	run.succeed(1)
	if len(f.settled().Runs) != 1 {
		t.Error("a result arrived after Close")
	}
}

func TestRestoringARunNeedsNoEngine(t *testing.T) {
	f := newFixture(t, side)
	f.edit("2").succeed(0.4)
	before := f.settled()
	f.Restore(before.Source, before.Runs[0].Choice())
	f.Show(before.Source, 0, before.Runs[1].Key())
	now := f.settled()
	if now.Settings.Values["strength"] != "1" || now.Revision == before.Revision || levelAt(now, 0, 0, 0) != 0.4 || levelAt(now, 1, 0, 0) != 0.2 {
		t.Errorf("want run 2 beside run 1, with the settings of run 1: %+v", now)
	}
}

func TestOldRunsGiveWayUnlessTheyAreShown(t *testing.T) {
	f := newFixture(t, side)
	first := f.Snapshot().Current()
	f.memory = 3 * first.bytes
	f.Show(f.source(), 0, first.Key())
	for _, strength := range []string{"2", "3", "4", "5"} {
		f.edit(strength).succeed(1)
		f.settled()
	}
	var kept string
	for _, run := range f.Snapshot().Runs {
		kept += run.Settings.Values["strength"]
	}
	if kept != "145" {
		t.Errorf("the strengths %s were kept, want 145", kept)
	}
}
