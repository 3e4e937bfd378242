package state

import (
	"context"
	"image"
	"math/rand/v2"
	"runtime"
	"strconv"
	"testing"

	"resolvent/recon"
)

func strengthOf(s recon.Settings) float32 {
	strength, _ := strconv.ParseFloat(s.Values["strength"], 32)
	return float32(strength)
}

// echo is an engine whose result has the strength as its level.
func echo(request context.Context, in recon.Input, s recon.Settings, progress func(recon.Progress)) (*recon.Result, error) {
	result := call{Settings: s, input: in.Data}.result(strengthOf(s))
	for step := range 3 {
		progress(recon.Progress{Fraction: float64(step) / 3, Patch: func() recon.Patch {
			return recon.Patch{Image: flat(8, 8, strengthOf(s)), Row: s.Focus.Area.Min.Y, Col: s.Focus.Area.Min.X}
		}})
		runtime.Gosched()
	}
	return result, request.Err()
}

func TestWhateverIsDoneInAnyOrderThePaneAndTheFilesHaveTheirOwnSettings(t *testing.T) {
	path := writePicture(t, t.TempDir(), "large.png", largeSide)
	for seed := range uint64(4) {
		f, random := &fixture{State: New(echo), t: t}, rand.New(rand.NewPCG(seed, 0))
		f.settle = 0
		f.Open(path)
		f.settled()
		exported := map[string]float32{}
		edit := func() { f.setStrength([]string{"0.2", "0.4", "0.6", "0.8"}[random.IntN(4)]) }
		commands := []func(){
			edit, edit, f.Cancel, func() { f.Run(f.source()) }, func() { f.settled() },
			func() { f.look(image.Rect(0, 0, 60, 60).Add(image.Pt(random.IntN(500), random.IntN(500)))) },
			func() { f.Compare(f.source(), f.source().Menus()[0]) },
			func() { exported[f.export("PSF")] = strengthOf(f.Snapshot().Settings) },
			func() { f.Snapshot().Shown() },
		}
		for range 60 {
			commands[random.IntN(len(commands))]()
			runtime.Gosched()
		}
		edit()
		now := f.settled()
		for _, at := range []image.Point{f.visible.Min, f.visible.Max.Sub(image.Pt(1, 1))} {
			if level := levelAt(now, 1, at.X, at.Y); level != strengthOf(now.Settings) || now.Problem != "" {
				t.Errorf("seed %d: %v shows %g for the strength %g. %s", seed, at, level, strengthOf(now.Settings), now.Problem)
			}
		}
		for path, strength := range exported {
			if exists(path) { // or it was cancelled
				expectFile(t, path, 3, strength)
			}
		}
	}
}
