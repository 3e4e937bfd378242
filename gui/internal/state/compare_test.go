package state

import (
	"errors"
	"image"
	"math"
	"path/filepath"
	"strings"
	"testing"

	imageio "resolvent/io"
)

func TestAComparisonRunsEveryChoiceOnTheVisibleAreaAndScoresIt(t *testing.T) {
	f, visible := newFixture(t, side), image.Rect(4, 8, 24, 28)
	f.LoadReference(f.source(), write(t, filepath.Join(t.TempDir(), "truth.npy"), &imageio.File{Grid: flat(side, side, 0.5)}))
	f.settled()
	f.look(visible)
	menu := f.source().Menus()[0]
	f.Compare(f.source(), menu)
	for i, choice := range menu.Choices {
		run := <-f.calls
		if run.Values[menu.Name] != choice.Name || run.Focus.Area != visible || !run.Focus.Only || !run.Trace {
			t.Errorf("%s ran as %+v", choice.Name, run.Settings)
		}
		if i == 0 {
			run.fail(errors.New("does not fit"))
		} else {
			run.succeed(0.4)
		}
	}
	now := f.settled()
	last := len(menu.Choices)
	if dB := psnr(t, now.Shown()[last].Score); math.Abs(dB-20) > 0.01 || now.Comparison.Cells[1].Refusal != "does not fit" {
		t.Errorf("an error of 0.1 scores %g dB, and the cells are %+v", dB, now.Comparison.Cells)
	}

	f.Restore(now.Source, now.Comparison.Cells[last].Choice)
	(<-f.calls).succeed(0.4)
	if now = f.settled(); now.Comparison != nil || now.Settings.Values[menu.Name] != menu.Choices[last-1].Name {
		t.Errorf("picking the last cell gave %+v", now)
	}
}

func TestClosingAComparisonCancelsIt(t *testing.T) {
	f := newFixture(t, side)
	f.Compare(f.source(), f.source().Menus()[0])
	run := <-f.calls
	f.EndComparison(f.source())
	run.succeed(1)
	if now := f.settled(); run.ctx.Err() == nil || now.Comparison != nil || levelAt(now, 1, 0, 0) != 0.2 {
		t.Errorf("the state is %+v", now)
	}
}

func TestAReferenceOfAnotherSizeIsRefused(t *testing.T) {
	f := newFixture(t, side)
	f.LoadReference(f.source(), writePicture(t, t.TempDir(), "truth.png", side+1))
	if now := f.settled(); now.Reference != nil || !strings.Contains(now.Problem, "truth.png") {
		t.Errorf("the state is %+v", now)
	}
}
