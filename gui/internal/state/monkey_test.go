package state

import (
	"context"
	"image"
	"math/rand/v2"
	"runtime"
	"strconv"
	"testing"

	"resolvent/internal/document"
	"resolvent/recon"
)

func strengthOf(s recon.Settings) float32 {
	strength, _ := strconv.ParseFloat(s.Values["strength"], 32)
	return float32(strength)
}

// echo is an engine whose result has the level of its settings.
func echo(ctx context.Context, in recon.Input, s recon.Settings, progress func(recon.Progress)) (*recon.Result, error) {
	result := call{Settings: s, input: in.Data}.result(levelOf(s))
	for step := range 3 {
		progress(recon.Progress{Fraction: float64(step) / 3, Patch: func() recon.Patch {
			return recon.Patch{Image: flat(8, 8, levelOf(s)), Row: s.Focus.Area.Min.Y, Col: s.Focus.Area.Min.X}
		}})
		runtime.Gosched()
	}
	return result, ctx.Err()
}

// levelOf tells the choices apart: it is the strength, or a half for another task.
func levelOf(s recon.Settings) float32 {
	if s.Task != "deblur" {
		return 0.5
	}
	return strengthOf(s)
}

func TestWhateverIsDoneInAnyOrderWhatIsExportedIsWhatIsShown(t *testing.T) {
	path := writePicture(t, t.TempDir(), "large.png", largeSide)
	for seed := range uint64(6) {
		f, random := &fixture{State: New(echo), t: t}, rand.New(rand.NewPCG(seed, 0))
		f.settle, f.pause = 0, 0
		f.Open(path)
		f.settled()
		exported := map[string]float32{}
		edit := func() { f.setStrength([]string{"0.2", "0.4", "0.6", "0.8"}[random.IntN(4)]) }
		anyRun := func(do func(*Run)) func() {
			return func() {
				runs := f.Snapshot().Runs
				do(runs[random.IntN(len(runs))])
			}
		}
		check := func() {
			f.settled()
			file := f.export("Result")
			now := f.settled()
			want, view := levelOf(now.Settings), now.Shown()[1]
			if shown := levelAt(now, 1, 0, 0); shown != want || view.Status != Final || view.run != now.Current() || !now.Current().Exported || now.Problem != "" {
				t.Fatalf("seed %d: the pane shows %g as %q for the settings %v. %s", seed, shown, view.Status, now.Settings, now.Problem)
			}
			expectFile(t, file, largeSide, want)
		}
		commands := []func(){
			edit, edit, f.Cancel, f.Undo, f.Redo, func() { f.Run(f.source()) }, func() { f.settled() },
			func() { f.look(image.Rect(0, 0, 60, 60).Add(image.Pt(random.IntN(500), random.IntN(500)))) },
			func() { f.Compare(f.source(), f.source().Menus()[0]) },
			func() { f.SetTask(f.source(), f.source().Tasks[random.IntN(2)].Name) },
			anyRun(func(run *Run) { f.Restore(f.source(), run.Choice()) }),
			anyRun(func(run *Run) { f.Show(f.source(), random.IntN(2), run.Key()) }),
			func() { f.Show(f.source(), random.IntN(2), Input) },
			func() { // while other work goes on
				if now := f.Snapshot(); now.Settings.Task == "deblur" && !now.deriving {
					exported[f.export("PSF")] = levelOf(now.Settings)
				}
			},
			func() {
				now := f.Snapshot()
				if view := now.Views()[1]; view.Status == Final && view.Stack.At(0, image.Point{})[0] != levelOf(now.Settings) {
					t.Errorf("seed %d: a run with other settings than %v is called final", seed, now.Settings)
				}
			},
		}
		for step := range 90 {
			if commands[random.IntN(len(commands))](); step%30 == 29 {
				check()
			}
			runtime.Gosched()
		}
		for path, level := range exported {
			if document.Written(path) { // or it was cancelled
				expectFile(t, path, 3, level)
			}
		}
	}
}
